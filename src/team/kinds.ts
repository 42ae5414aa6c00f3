import { shortHash } from '../code/short-hash.js';
import { scopeMatcher } from './globs.js';
import { nearestName } from './nearest-name.js';
import type { TeamRule, TeamSettings } from './schema.js';

/** The kinds that the finders name. It is only asked when a file disables one. */
export type KnownKinds = () => readonly string[];

export function kindOfRule({ id, pattern }: TeamRule): string {
  return id ?? shortHash(pattern);
}

/** Code Quality reports put our name before a kind. */
function plain(kind: string): string {
  return kind.toLowerCase().replace(/^nitless\//, '');
}

export function disabledBy(entries: TeamSettings['disable']): (finding: { kind: string; path: string }) => boolean {
  const tests = entries
    .map((entry) => (typeof entry === 'string' ? { kind: entry, paths: undefined } : entry))
    .map(({ kind, paths }) => ({ kind: plain(kind), isInPaths: scopeMatcher(paths) }));
  return (finding) => tests.some(({ kind, isInPaths }) => kind === plain(finding.kind) && isInPaths(finding.path));
}

export function doubtAboutKind(written: string, { rules }: TeamSettings, knownKinds: KnownKinds): string | undefined {
  const kind = plain(written.trim());
  // A written rule goes by a hash of its text, which may stand in another file.
  if (/^[\w-]{16}$/.test(written) && /[A-Z]/.test(written)) return undefined;
  const known = [...knownKinds(), ...rules.map(kindOfRule)].map(plain);
  if (known.includes(kind)) return undefined;
  const meant = nearestName(kind, known);
  return `is no kind of finding; ${meant ? `did you mean \`${meant}\`?` : 'each thread and report names its kind'}`;
}
