import { inlineCode } from '../../code/quotes.js';
import { shortHash } from '../../code/short-hash.js';
import { squeeze } from '../../code/syntax/lexemes.js';
import { basisOf, hasShifted } from '../basis.js';
import type { PlacedClaim, Subject } from '../finder.js';
import { breachOf } from '../written-rules/breach.js';
import { KINDS } from './kinds.js';
import { MAX_CITED, MAX_SENTENCE, MAX_TITLE } from './prompts.js';
import { namesIn, type Suspicion } from './suspicion.js';

export function claimOf(suspicion: Suspicion, { files }: Subject): PlacedClaim {
  const { file, line, removedIndex, defect, rule, replacement } = suspicion;
  const spots = suspicion.cited.filter(
    (spot) => spot.file !== file || spot.line !== line || removedIndex !== undefined,
  );
  const distinct = [...new Map(spots.map((spot) => [`${spot.line}:${spot.file.path}`, spot])).values()];
  const evidence = distinct
    .slice(0, MAX_CITED)
    .map((spot) => ({ path: spot.file.path, line: spot.line, code: hashOf(spot.file.lines[spot.line - 1] ?? '') }));
  const asCode = replacement && `Write ${inlineCode(replacement.lines.join('\n').trim())}.`;
  const advice = sentence(defect.fix ?? '', MAX_SENTENCE) || asCode;
  const place = { file, line, removedIndex, replacement, evidence };
  if (rule) return { ...place, ...breachOf(rule, advice), finder: rule.kind };
  const { severity, title } = KINDS[defect.kind];
  return {
    ...place,
    kind: defect.kind,
    severity,
    title: sentence(defect.title ?? '', MAX_TITLE).replace(/\.$/, '') || title,
    explanation: `The model read this and says: ${sentence(defect.failure, MAX_SENTENCE)}`,
    advice: advice || 'The model names none.',
    basis: basisOf(files, namesIn(suspicion), [...new Set(evidence.map(({ path }) => path))]),
  };
}

/** A line number in the model's own words has not been checked. */
function sentence(text: string, maxLength: number): string {
  const plain = text.replace(/(?<=\w\.[a-z]{1,10})[:#]L?\d+(?:-\d+)?/gi, '').trim();
  return plain.length > maxLength ? `${plain.slice(0, maxLength).toWellFormed()}…` : plain;
}

function hashOf(line: string): string {
  return shortHash(squeeze(line));
}

/** A remembered claim, with its evidence where that is now. Undefined if what it rests on has changed. */
export async function recalled(claim: PlacedClaim, { files, lookups }: Subject): Promise<PlacedClaim | undefined> {
  if (claim.basis && hasShifted(claim.basis, files)) return undefined;
  const evidence: PlacedClaim['evidence'] = [];
  for (const spot of claim.evidence ?? []) {
    const file = files.find(({ path }) => path === spot.path) ?? (await lookups.head.read(spot.path));
    const lines = file?.lines.flatMap((text, index) => (hashOf(text) === spot.code ? index + 1 : [])) ?? [];
    const [line] = lines.sort((a, b) => Math.abs(a - spot.line) - Math.abs(b - spot.line));
    if (line === undefined) return undefined;
    evidence.push({ ...spot, line });
  }
  return { ...claim, evidence };
}
