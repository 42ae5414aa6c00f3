import { isProgram, isTestPath } from '../syntax/languages.js';
import { linesOf, type Unit } from './unit.js';

const SENSITIVE =
  /auth|login|passw|token|secret|crypt|permission|admin|session|sql|query|exec|pay|price|lock|delete|upload/i;
const LOGIC = /\b(if|for|while|switch|case|catch|except|await|return)\b|&&|\|\|/;

/** Programs, then their tests, then other text; within each, the file with the most sensitive and branching changes. */
export function riskiestFirst(units: readonly Unit[]): Unit[] {
  const risks = new Map<string, number>();
  for (const unit of units) {
    const changed = linesOf(unit).filter(({ kind }) => kind !== 'unchanged');
    const risk = changed.reduce(
      (sum, { text }) => sum + (SENSITIVE.test(text) ? 3 : 0) + (LOGIC.test(text) ? 1 : 0),
      0,
    );
    const { path } = unit.file;
    risks.set(path, (risks.get(path) ?? (SENSITIVE.test(path) ? 10 : 0)) + risk);
  }
  const tier = (path: string): number => (isProgram(path) ? Number(isTestPath(path)) : 2);
  return units.toSorted(
    ({ file: { path: a } }, { file: { path: b } }) =>
      tier(a) - tier(b) || (risks.get(b) ?? 0) - (risks.get(a) ?? 0) || a.localeCompare(b),
  );
}
