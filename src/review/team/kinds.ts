import type { Finding } from '../finding.js';
import { catalogueFor } from '../rules/catalogue.js';
import { shortHash } from '../short-hash.js';
import { scopeMatcher } from './globs.js';
import { nearestName } from './nearest-name.js';
import { grammarsOf } from './patterns.js';
import type { TeamRule, TeamSettings } from './schema.js';

/** The kinds that finders name in code, not in the catalogue. A test holds this list to their source. */
const CODED_KINDS = (
  'secret conflict-marker syntax-error stale-caller removed-guard ' +
  'security crash wrong-result concurrency resource-leak error-handling ' +
  'comparison boundary logic arithmetic negation opposite await swap off-by-one name string condition wrap member number'
).split(' ');

export function kindOfRule({ id, pattern }: TeamRule): string {
  return id ?? shortHash(pattern);
}

/** Code Quality reports put our name before a kind. */
function plain(kind: string): string {
  return kind.toLowerCase().replace(/^nitless\//, '');
}

export function disabledBy(entries: TeamSettings['disable']): (finding: Finding) => boolean {
  const tests = entries
    .map((entry) => (typeof entry === 'string' ? { kind: entry, paths: undefined } : entry))
    .map(({ kind, paths }) => ({ kind: plain(kind), isInPaths: scopeMatcher(paths) }));
  return (finding) => tests.some(({ kind, isInPaths }) => kind === plain(finding.kind) && isInPaths(finding.path));
}

export function doubtAboutKind(written: string, { rules }: TeamSettings): string | undefined {
  const kind = plain(written.trim());
  // A written rule goes by a hash of its text, which may stand in another file.
  if (/^[\w-]{16}$/.test(written) && /[A-Z]/.test(written)) return undefined;
  const catalogued = grammarsOf({}).flatMap((language) => catalogueFor(language).rules.map(({ id }) => id));
  const known = [...CODED_KINDS, ...catalogued, ...rules.map(kindOfRule)].map(plain);
  if (known.includes(kind)) return undefined;
  const meant = nearestName(kind, known);
  return `is no kind of finding; ${meant ? `did you mean \`${meant}\`?` : 'each thread and report names its kind'}`;
}
