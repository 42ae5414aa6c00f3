import { maskSecrets } from '../code/secret-scan.js';
import { isProgram } from '../code/syntax/languages.js';
import { decodeTyped } from '../config/decode-text.js';
import { type Change, unlessUnreadable } from '../repository/change.js';
import { scopeMatcher } from './globs.js';
import { TEAM_FILE, type TeamSettings } from './schema.js';
import type { Severity } from './severity.js';

/** Instructions were written for the review, in its settings. Guidelines were written for people. */
export type WrittenKind = 'instructions' | 'guidelines';

/** One written rule. */
export interface Passage {
  kind: WrittenKind;
  /** The file that it stands in. */
  source: string;
  text: string;
  severity: Severity;
}

export interface ScopedPassage extends Passage {
  appliesTo(path: string): boolean;
}

const GUIDELINE_FILES = ['REVIEW.md', 'AGENTS.md', 'CONTRIBUTING.md'];
const MAX_FILE_CHARACTERS = 100_000;
const MAX_PASSAGE_LENGTH = 400;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)])\s+(?:\[[ x]\]\s+)?/;
const DEMAND =
  /\b(?:must|never|always|not|no|don['’]t|avoid|prefer|use|should|shall|only|every|rather than|instead|requires?d?|needs?|ha(?:s|ve) to|forbidden|banned)\b|`/i;

export async function loadPassages(
  kinds: readonly WrittenKind[],
  { instructions }: TeamSettings,
  readTarget: Change['readTarget'],
): Promise<ScopedPassage[]> {
  const configured = instructions.map(
    ({ paths, text, severity, source = TEAM_FILE }): ScopedPassage => ({
      kind: 'instructions',
      source,
      text,
      severity,
      appliesTo: scopeMatcher(paths),
    }),
  );
  return [
    ...(kinds.includes('instructions') ? configured : []),
    ...(kinds.includes('guidelines') ? await loadGuidelines(readTarget) : []),
  ];
}

async function loadGuidelines(readTarget: Change['readTarget']): Promise<ScopedPassage[]> {
  const byText = new Map<string, ScopedPassage>();
  for (const source of GUIDELINE_FILES) {
    const content = await readTarget?.(source).catch(unlessUnreadable);
    if (!content) continue;
    const markdown = decodeTyped(content).text;
    for (const text of demandsIn((await maskSecrets(source, markdown)).slice(0, MAX_FILE_CHARACTERS))) {
      if (!byText.has(text))
        byText.set(text, { kind: 'guidelines', source, text, severity: 'minor', appliesTo: isProgram });
    }
  }
  return [...byText.values()];
}

/** The paragraphs and list items that demand something or name code. Examples, headings and tables are left out. */
function demandsIn(markdown: string): string[] {
  const blocks: string[][] = [[]];
  let fence: string | undefined;
  for (const line of markdown.replace(/<!--.*?(?:-->|$)/gs, '').split(/\r\n?|\n/)) {
    const marks = /^\s*(`{3,}|~{3,})/.exec(line)?.[1];
    const isProse = !fence && !marks && !/^\s*(?:#|\||[-=]*\s*$)/.test(line);
    if (marks?.startsWith(fence ?? '')) fence = fence ? undefined : marks;
    if (!isProse || LIST_ITEM.test(line)) blocks.push([]);
    if (isProse) blocks.at(-1)?.push(line.replace(LIST_ITEM, '').trim());
  }
  return blocks
    .map((lines) => lines.join(' '))
    .flatMap((text) => (text.length > MAX_PASSAGE_LENGTH ? text.split(/(?<=[.!?])\s+/) : [text]))
    .filter((text) => text.length <= MAX_PASSAGE_LENGTH && DEMAND.test(text));
}
