import { posix } from 'node:path';
import { isMember } from '../../../code/lookup/definitions.js';
import type { OpenFile } from '../../../code/lookup/files.js';
import { dialectOf } from '../../../code/lookup/modules.js';
import { inlineCode } from '../../../code/quotes.js';
import type { SourceFile } from '../../../code/source-file.js';
import { languageOf } from '../../../code/syntax/languages.js';
import type { Declared } from '../../../code/syntax/outline.js';
import { literally, wordPattern } from '../../../code/words.js';
import { type Anchor, byCause, type Caused, onRemoved, type Spot } from '../../anchors.js';
import type { Check } from '../../check.js';
import type { Subject } from '../../finder.js';
import { isSample, touched } from './samples.js';
import { BUILD_FILE } from './targets.js';

const LANGUAGES = /^(kotlin|c|cpp|csharp|rust|ruby|php|bash)$/;
const MAX_SEARCHES = 15;
const MAX_MENTIONS = 40;
const HAS_PARENT = /\b(extends|use|include|extend|prepend|partial)\s|\b(class|struct|object|interface)\s[^{]*[:<]\s*\w/;

/** With it gone, the name may still mean something: an inherited method, or a function or command of the system. */
function mayHaveHidden(declared: Declared, before: OpenFile, { file, line }: Anchor): boolean {
  const { name, start, end } = declared;
  const header = before.lines.slice(start - 1, Math.min(start + 1, end)).join(' ');
  const above = before.lines.slice(0, start - 1);
  const isInTraitImpl =
    /^\s/.test(header) && /\bimpl\b.*\bfor\b/.test(above.findLast((text) => /^\s*(unsafe )?impl\b/.test(text)) ?? '');
  const count = (pattern: RegExp): number => above.filter((text) => pattern.test(text)).length;
  const isFallback =
    count(/^\s*#\s*if/) - count(/^\s*#\s*endif/) > Number(/\.h\w*$/.test(before.path)) || count(/function_exists/) > 0;
  if (isInTraitImpl || isFallback || /\b(override|actual|extern|partial)\b/.test(header)) return true;
  const isRenamed = file.outline.definitions.some((each) => each.start === line && file.added.has(line));
  if (isRenamed) return false;
  const isPlainWord = /^[a-z\d-]+$/.test(name);
  const isMethod = isMember(before, declared) || header.includes(`::${name}`);
  const mayInherit =
    isMethod &&
    (header.includes(`::${name}`) ||
      above.some(
        (text) =>
          /^\s*(class|struct|object|interface|\w+ .*class|include|extend|prepend)\b|^\s+use /.test(text) &&
          HAS_PARENT.test(text),
      ));
  return isPlainWord || (mayInherit && !/\bprivate\b/.test(header));
}

async function usesBefore(
  { name, start, end }: Declared,
  before: OpenFile,
  mentions: readonly OpenFile[],
  { lookups }: Subject,
): Promise<Spot[]> {
  if (languageOf(before.path) !== 'bash') {
    const uses = (await lookups.base.usesOf({ path: before.path, name, start, end })).filter(
      ({ isProven }) => isProven,
    );
    const spots: Spot[] = [];
    for (const use of uses) {
      const text = (await lookups.base.read(use.path))?.lines[use.line - 1];
      const file = mentions.find(({ path }) => path === use.path);
      const line = (file?.lines.indexOf(text ?? '\n') ?? -1) + 1;
      // Outside functions it may be a prototype.
      const isRun =
        !/\.[ch]\w*$/.test(use.path) ||
        use.path.endsWith('.cs') ||
        file?.outline.functions.some((each) => each.start < line && line <= each.end);
      if (line > 0 && isRun && !file?.outline.inert.has(line)) spots.push({ path: use.path, line });
    }
    return spots;
  }
  const isCall = new RegExp(
    String.raw`^\s*(?:if |! |[\w]+="?\$\(|[^#'"]*(?:&&|\|\||;) *)?${literally(name)}(?=$|[\s;)])(?!\s*\(\)|\)\s*$)`,
  );
  return mentions
    .filter(
      ({ path, lines }) =>
        path === before.path ||
        lines.some((text) => /^\s*(source|\.) /.test(text) && text.includes(posix.basename(before.path))),
    )
    .flatMap(({ path, lines, outline }) =>
      lines.flatMap((text, at) => (isCall.test(text) && !outline.inert.has(at + 1) ? { path, line: at + 1 } : [])),
    );
}

async function stillUsed(declared: Declared, before: OpenFile, subject: Subject): Promise<Spot[]> {
  const { head } = subject.lookups;
  const paths = (await head.search(declared.name)).filter((path) => !/\.(md|rst|txt|adoc|html)$/i.test(path));
  // Another language, or a template, may define it in a way that we cannot read.
  const isKin = (path: string): boolean => (dialectOf(path) ?? languageOf(path)) === (dialectOf(before.path) ?? 'bash');
  if (paths.length === 0 || paths.length > MAX_MENTIONS || !paths.every(isKin)) return [];
  const mentions = (await Promise.all(paths.map((path) => head.read(path)))).flatMap((file) => file ?? []);
  const quoted = new RegExp(
    String.raw`(?:['"]|(?<![:\w]):|\b(?:define|alias|fn|fun|def|function|trait|type|module) +)${literally(declared.name)}\b`,
  );
  const mayDefine = ({ outline, lines }: OpenFile): boolean =>
    outline.definitions.some(({ name }) => name === declared.name) || lines.some((text) => quoted.test(text));
  if (mentions.length < paths.length || mentions.some(mayDefine)) return [];
  return (await usesBefore(declared, before, mentions, subject)).filter(({ path }) => !isSample(path));
}

async function removedBy(
  file: SourceFile,
  subject: Subject,
): Promise<{ declared: Declared; before: OpenFile; anchor: Anchor }[]> {
  const before = await subject.lookups.base.read(file.diff.oldPath);
  if (!before) return [];
  const added = subject.change.files
    .flatMap(({ hunks }) => hunks.flat().flatMap(({ kind, text }) => (kind === 'added' ? text : [])))
    .join('\n');
  return before.outline.definitions.flatMap((declared) => {
    const { name, start, end } = declared;
    const word = wordPattern(name);
    const anchor = onRemoved(file, ({ oldLine, text }) => start <= oldLine && oldLine <= end && word.test(text));
    const isFunctionOrType = before.outline.functions.includes(declared) || /^[A-Z][a-z]/.test(name);
    const remains = file.outline.definitions.some((each) => each.name === name);
    // An added line may define it anew, through a macro or an import.
    if (!anchor || name.length < 4 || !isFunctionOrType || remains || word.test(added)) return [];
    return mayHaveHidden(declared, before, anchor) ? [] : { declared, before, anchor };
  });
}

/** For the languages whose names we do not resolve in full: what the change removed was provably used, and still is. */
export const removedDefinitions: Check = {
  name: 'removed definitions',
  kinds: ['missing-symbol'],
  async find(subject) {
    const files = touched(subject).filter(
      ({ path, removed }) => removed.size > 0 && LANGUAGES.test(languageOf(path) ?? ''),
    );
    // A library may have taken its place.
    if (subject.change.files.some(({ path }) => BUILD_FILE.test(path))) return [];
    const removed = (await Promise.all(files.map((file) => removedBy(file, subject)))).flat();
    const claims: Caused[] = [];
    for (const { declared, before, anchor } of removed.slice(0, MAX_SEARCHES)) {
      const { path, diff } = anchor.file;
      const isDeleted = diff.status === 'deleted';
      const evidence = await stillUsed(declared, before, subject);
      const [first] = evidence;
      if (!first || (isDeleted && (await isImported(path, evidence, subject)))) continue;
      const name = inlineCode(declared.name);
      const failure = /\.(rb|rake|php|sh|bash)$/.test(path)
        ? 'That line fails when it runs.'
        : 'The build fails there.';
      claims.push([
        isDeleted ? path : `${path} ${declared.name}`,
        {
          ...anchor,
          severity: 'major',
          kind: 'missing-symbol',
          title: `${name} is removed and still used`,
          explanation: `Nothing defines ${name} any more, and ${inlineCode(first.path)} still uses it. ${failure}`,
          advice: 'Update its uses too, or keep the definition.',
          evidence,
        },
      ]);
    }
    return byCause(claims);
  },
};

/** Then the check of imports says it. */
async function isImported(path: string, uses: readonly Spot[], { lookups }: Subject): Promise<boolean> {
  if (path.endsWith('.cs')) return false;
  const importers = await lookups.base.importersOf(path);
  return languageOf(path) === 'bash' || uses.some((use) => importers.includes(use.path));
}
