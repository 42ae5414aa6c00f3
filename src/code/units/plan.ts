import type { Change } from '../../repository/change.js';
import type { Lookups } from '../lookup/lookups.js';
import { dialectOf } from '../lookup/modules.js';
import { loadUnchangedFile, type SourceFile } from '../source-file.js';
import { isTestPath } from '../syntax/languages.js';
import { callerUnits, changedContracts, MAX_CALLS_PER_FUNCTION } from './callers.js';
import { changedUnits } from './changed-units.js';
import { isDataFile } from './data.js';
import { DefinitionIndex } from './definitions.js';
import { riskiestFirst } from './risk.js';
import type { ChangedContract, Unit } from './unit.js';

// Each costs a pass over every file of the change, or a search of the whole repository.
const MAX_CHANGED_CONTRACTS = 50;
const MAX_RESOLVED_CONTRACTS = 10;
const MAX_FILES_PER_SEARCH = 5;
/** A shorter name, such as `get`, is nearly always another function's too. */
const MIN_SEARCHED_LENGTH = 6;

/** The calls that stayed as they were, of functions whose parameters or results changed. */
export async function planCallers(files: readonly SourceFile[], change: Change, lookups: Lookups): Promise<Unit[]> {
  const contracts = files
    .filter(({ path }) => !isTestPath(path))
    .flatMap(changedContracts)
    .slice(0, MAX_CHANGED_CONTRACTS);
  const units: Unit[] = [];
  for (const [index, contract] of contracts.entries()) {
    if (await lookups.isWhole()) {
      if (index < MAX_RESOLVED_CONTRACTS) units.push(...(await resolvedCallers(contract, files, change, lookups)));
      else units.push(...callerUnits(contract, [contract.file]));
    } else units.push(...callerUnits(contract, [...files, ...(await filesThatName(contract, change, lookups))]));
  }
  return units;
}

/** What the model reads, in the order in which it does. */
export async function planUnits(
  files: readonly SourceFile[],
  lookups: Lookups,
  callers: readonly Unit[],
): Promise<Unit[]> {
  const units = [...files.filter((file) => !isDataFile(file)).flatMap(changedUnits), ...callers];
  const index = new DefinitionIndex(files, lookups);
  for (const unit of units) unit.definitions = await index.usedBy(unit);
  return riskiestFirst(units);
}

async function resolvedCallers(
  contract: ChangedContract,
  files: readonly SourceFile[],
  change: Change,
  lookups: Lookups,
): Promise<Unit[]> {
  const { name, start, end } = contract.declared;
  const uses = (await lookups.usesOf({ path: contract.file.path, name, start, end })).filter(
    ({ path }) => !isTestPath(path),
  );
  const paths = [...new Set(uses.toSorted((a, b) => Number(b.isProven) - Number(a.isProven)).map(({ path }) => path))];
  const untouched = paths.filter((path) => !isChanged(path, change)).slice(0, MAX_CALLS_PER_FUNCTION);
  const outside = await Promise.all(untouched.map((path) => loadUnchangedFile(path, change)));
  return callerUnits(contract, [...files.filter(({ path }) => paths.includes(path)), ...outside], uses);
}

/** Where imports cannot be followed: untouched files of the same language that hold the name. */
async function filesThatName(
  { file, declared }: ChangedContract,
  change: Change,
  lookups: Lookups,
): Promise<SourceFile[]> {
  const found = declared.name.length >= MIN_SEARCHED_LENGTH ? await lookups.search(declared.name) : [];
  const paths = found.filter(
    (path) => dialectOf(path) === dialectOf(file.path) && !isTestPath(path) && !isChanged(path, change),
  );
  return Promise.all(paths.slice(0, MAX_FILES_PER_SEARCH).map((path) => loadUnchangedFile(path, change)));
}

function isChanged(path: string, change: Change): boolean {
  return change.files.some((diff) => diff.path === path);
}
