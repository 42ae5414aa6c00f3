import type { Change } from '../change.js';
import type { SourceFile } from '../source-file.js';
import { callerUnits, changedContracts } from './callers.js';
import { changedUnits } from './changed-units.js';
import { DefinitionIndex } from './definitions.js';
import type { Unit } from './unit.js';

// Each one costs a pass over every file of the change.
const MAX_CHANGED_CONTRACTS = 50;

export async function planUnits(files: readonly SourceFile[], change: Change): Promise<Unit[]> {
  const contracts = files.flatMap(changedContracts).slice(0, MAX_CHANGED_CONTRACTS);
  const units = [...files.flatMap(changedUnits), ...contracts.flatMap((contract) => callerUnits(contract, files))];
  const index = new DefinitionIndex(files, change.read);
  for (const unit of units) unit.definitions = await index.usedBy(unit);
  return units;
}
