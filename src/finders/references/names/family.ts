import { inlineCode } from '../../../code/quotes.js';
import type { Claim, Subject } from '../../finder.js';
import type { Named, Text } from './text.js';
import type { Tree } from './tree.js';

export interface Use extends Named {
  /** A whole word that the other uses of its sort hold too. They show whether such names resolve in this project. */
  cue: string;
  /** It may be declared where we cannot see, so it counts only if it resolved before the change. */
  isOpen?: boolean;
  /** Where there is a closer one than the family's. */
  noun?: string;
}

export interface Declaration extends Named {
  /** A whole word that its uses hold. */
  word: string;
  /** The lines that give the rest of its name, nearest first: parent keys, or a controller's prefix. */
  parents?: readonly number[];
}

export type Resolution = Declaration | 'absent' | 'unknown';

/** A sort of name that lives in strings: how it is used, and where it is declared. */
export interface Family<U extends Use = Use> {
  kind: string;
  /** As in "The translation key `a.b`". */
  noun: string;
  /** A sentence on what happens when a use finds nothing. */
  failure: string;
  /** Completes "Correct the name, or …". */
  remedy: string;
  severity?: Claim['severity'];
  /** How many other uses must resolve before a new one that does not is reported. One by default. */
  minSiblings?: number;
  users: RegExp;
  declarers: RegExp;
  /** The files to try in the folders above a use, where the project cannot be listed. */
  manifests?: readonly string[];
  /** Its names are paths, which no search finds. */
  needsListing?: boolean;
  usesIn(text: Text): U[];
  declaredIn(text: Text): Declaration[];
  /** What a file takes away by saying so, as a migration does. */
  droppedIn?(text: Text): Declaration[];
  resolve(use: U, tree: Tree): Promise<Resolution>;
  /** Whether the change may declare the name in a form that `resolve` does not read. */
  isExcused?(use: U, subject: Subject): boolean;
}

export function usesOf<U extends Use>(family: Family<U>, texts: readonly Text[]): U[] {
  return texts.filter(({ path }) => family.users.test(path)).flatMap((text) => family.usesIn(text));
}

const MAX_LISTED = 5;

/** A sentence that names the uses after the first, or nothing. */
export function sameGoesFor(uses: readonly Use[]): string {
  const others = [...new Set(uses.map(({ name }) => name))].slice(1, 1 + MAX_LISTED);
  return others.length > 0 ? ` The same goes for ${others.map(inlineCode).join(', ')}.` : '';
}
