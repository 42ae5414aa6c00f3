import { areAlike } from '../finders/basis.js';
import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';

type Spot = Pick<Finding, 'path' | 'line'>;

const MAX_EVIDENCE = 10;

/** Whether two findings tell of one break from different lines: they quote one name, and their places meet. */
export function haveOneCause(a: Finding, b: Finding): boolean {
  // A model cites freely, so between two of its claims one name in common shows little.
  if (a.basis && b.basis) return (cites(a, b) || cites(b, a)) && areAlike(a.basis, b.basis);
  if (a.finder === b.finder || ![a, b].some(mayHaveTwin)) return false;
  if ([a, b].some(({ finder }) => traitsOf(finder).standsAlone) && (a.basis || b.basis)) return false;
  const meet = cites(a, b) || cites(b, a) || (a.path === b.path && (a.evidence ?? []).some((spot) => cites(b, spot)));
  if (!meet) return false;
  const names = quotedNames(a);
  return quotedNames(b).some((name) => names.includes(name));
}

export function mayHaveTwin({ finder, basis }: Finding): boolean {
  return traitsOf(finder).spansFiles === true || basis !== undefined;
}

/** The places of both, for the finding that speaks for the two. */
export function joinEvidence(speaker: Finding, other: Finding): Finding['evidence'] {
  const spots = [...(speaker.evidence ?? []), ...(other.evidence ?? []), ...(other.oldLine ? [] : [other])];
  return tidyEvidence(spots.filter((spot) => speaker.oldLine || !isAt(spot, speaker)));
}

export function tidyEvidence(spots: readonly Spot[] = []): Finding['evidence'] {
  const distinct = new Map(spots.map(({ path, line }) => [`${line}:${path}`, { path, line }]));
  return distinct.size > 0 ? [...distinct.values()].slice(0, MAX_EVIDENCE) : undefined;
}

function cites({ evidence = [], explanation }: Finding, spot: Spot): boolean {
  return evidence.some((each) => isAt(each, spot)) || explanation.includes(`\`${spot.path}:${spot.line}\``);
}

function isAt(a: Spot, b: Spot): boolean {
  return a.path === b.path && a.line === b.line;
}

/** Of a path, only the file's own name counts, and a place is no name. */
function quotedNames({ title, explanation }: Finding): string[] {
  return [...`${title} ${explanation}`.matchAll(/`([^`]+)`/g)]
    .map(([, quote = '']) => quote)
    .filter((quote) => !/:\d+$/.test(quote))
    .flatMap((quote) => quote.replace(/^.*\/([^.]*).*/, '$1').match(/[\w$]+/g) ?? []);
}
