import type { Change } from '../../repository/change.js';
import { skipReasonByName } from '../skip-rules.js';
import { loadUnchangedFile, type SourceFile } from '../source-file.js';
import { isTestPath, languageOf } from '../syntax/languages.js';
import { callerUnits, changedContracts } from './callers.js';
import { changedUnits } from './changed-units.js';
import { isDataFile } from './data.js';
import { DefinitionIndex } from './definitions.js';
import { riskiestFirst } from './risk.js';
import type { ChangedContract, Unit } from './unit.js';

// Each costs a pass over every file of the change, and each search counts against a low rate limit.
const MAX_CHANGED_CONTRACTS = 50;
const MAX_SEARCHES = 3;
const MAX_FILES_PER_SEARCH = 5;
/** A shorter name, such as `get`, is nearly always another function's too. */
const MIN_SEARCHED_LENGTH = 6;

/** The calls that stayed as they were, of functions whose parameters or results changed. */
export async function planCallers(files: readonly SourceFile[], change: Change): Promise<Unit[]> {
  const contracts = files
    .filter(({ path }) => !isTestPath(path))
    .flatMap(changedContracts)
    .slice(0, MAX_CHANGED_CONTRACTS);
  const units: Unit[] = [];
  for (const [index, contract] of contracts.entries()) {
    const outside = index < MAX_SEARCHES ? await filesThatName(contract, change) : [];
    units.push(...callerUnits(contract, [...files, ...outside]));
  }
  return units;
}

/** What the model reads, in the order in which it does. */
export async function planUnits(
  files: readonly SourceFile[],
  change: Change,
  callers: readonly Unit[],
): Promise<Unit[]> {
  const units = [...files.filter((file) => !isDataFile(file)).flatMap(changedUnits), ...callers];
  const index = new DefinitionIndex(files, change.head.read);
  for (const unit of units) unit.definitions = await index.usedBy(unit);
  return riskiestFirst(units);
}

/** Files of the same language that the change did not touch. */
async function filesThatName({ file, declared }: ChangedContract, change: Change): Promise<SourceFile[]> {
  const found = declared.name.length >= MIN_SEARCHED_LENGTH ? await change.head.search(declared.name) : [];
  const family = (path: string): string | undefined => languageOf(path)?.replace('tsx', 'typescript');
  const paths = found.filter(
    (path) =>
      family(path) === family(file.path) &&
      !isTestPath(path) &&
      !skipReasonByName(path) &&
      !change.files.some((diff) => diff.path === path),
  );
  return Promise.all(paths.slice(0, MAX_FILES_PER_SEARCH).map((path) => loadUnchangedFile(path, change)));
}
