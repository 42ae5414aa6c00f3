import type { Modules } from '../../../code/lookup/modules.js';

/** A reference that does not hold at one commit, whoever is to blame. */
export interface Flaw {
  kind: 'missing-symbol' | 'call-mismatch' | 'unused-in-go';
  name: string;
  line: number;
  title: string;
  /** What is wrong and what then fails, as sentences that read well at the use and at the definition. */
  problem: string;
  advice: string;
  /** False where the name could come from elsewhere. It then counts only if the change took its declaration away. */
  isSure: boolean;
  /** The files that would declare it. */
  isHome?(path: string): boolean;
  /** The type that would, for a member. */
  owners?: readonly string[];
  definition?: { path: string; line: number };
}

export interface Declaration {
  name: string;
  line: number;
  owner?: string;
  /** What its users depend on, such as the number of its parameters. */
  shape: string;
}

export type IsWanted = (name: string, line: number) => boolean;

/** What is known of one language's names, at one commit. */
export interface Reader {
  declarations(path: string): Promise<Declaration[]>;
  flaws(path: string, isWanted: IsWanted): Promise<Flaw[]>;
}

export interface NamedLanguage {
  endings: RegExp;
  reader(modules: Modules): Reader;
  /** From its text alone: whether a file could reach what `home` declares. */
  mayReach(path: string, text: string, home: string): boolean;
}

export interface Arity {
  least: number;
  most: number;
}

export function fits({ least, most }: Arity, given: number): boolean {
  return least <= given && given <= most;
}

export function takes(arities: readonly Arity[]): string {
  const each = arities.map(({ least, most }) => (least === most ? `${least}` : `at least ${least}`));
  return [...new Set(each)].sort().join(' or ');
}
