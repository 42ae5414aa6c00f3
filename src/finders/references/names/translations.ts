import { posix } from 'node:path';
import { weakly } from '../../../code/lookup/files.js';
import type { Family } from './family.js';
import { type Key, keysIn } from './nested-keys.js';
import { matchesIn, restOfCall } from './text.js';
import type { Tree } from './tree.js';

const FOLDER = '(?:_?locales?|i18n|l10n|intl|langs?|languages|translations?|strings|messages)';
const ENGLISH = '(?:en|en[-_](?:us|gb))';
const CATALOGUE = new RegExp(
  [
    String.raw`(?:^|/)${FOLDER}/(?:.*[/._-])?${ENGLISH}(?:[/.].*)?\.(?:json|ya?ml|properties|php|[jt]s)$`,
    String.raw`(?:^|/)(?:\w*messages(?:_${ENGLISH})?\.properties|${ENGLISH}\.json|${FOLDER}\.(?:json|[jt]s))$`,
  ].join('|'),
  'i',
);

const CALL =
  /(?:(?<![\w$.])|(?<=\b(?:this|vm|props|ctx|req|global|i18n|i18next|I18n|translate|translateService|translator|messageSource|messages|bundle)\.))(?<cue>\$?tc?|\$?translate|instant|trans|__|getMessage)\(\s*(?<quote>['"`])(?<name>\w[\w .:/-]*)\k<quote>(?=\s*[,)])/g;
const ATTRIBUTE = /\b(?<cue>i18nKey|keypath)=["'](?<name>\w[\w.:-]*)["'](?=\s*\/?>)/g;
const PIPE = /['"](?<name>\w[\w.-]*)['"]\s*\|\s*(?<cue>translate|transloco|trans)\b/g;
const THYMELEAF = /\b(?<cue>th):\w+="#\{(?<name>[\w.-]+)[(}]/g;
const DEFAULT = /^\s*,\s*(?:null\s*,\s*)?['"`]|\b(?:default\w*|fallback\w*|scope|_)['"]?\s*[:=]/;
/** Such a key is its own text, so that nothing is lost without an entry. */
const PROSE = /^[A-Z](?:[a-z]*$|.* )/;
/** Rails and Laravel bring these. */
const FRAMEWORK_KEY =
  /^(?:errors|date|time|datetime|number|support|helpers|active\w+|devise|validation|passwords|pagination|auth)\.|::/;
const VARIANT = /_(?:zero|one|two|few|many|other|plural|ordinal_\w+|male|female|\d+)$/;

interface Catalogue {
  /** A call may have a namespace or a prefix that it does not spell, so a key goes by each of its endings. */
  byEnding: Map<string, Key>;
  /** Some of it is put together by code. */
  isOpen: boolean;
}

const catalogueOf = weakly(async (tree: Tree): Promise<Catalogue | undefined> => {
  const texts = await tree.readAll(tree.paths.filter((path) => CATALOGUE.test(path)));
  if (!texts?.length) return undefined;
  const byEnding = new Map<string, Key>();
  for (const text of texts) {
    for (const key of keysIn(text)) {
      const { dir, name: stem } = posix.parse(text.path);
      const parts = `${posix.basename(dir)}.${stem}.${key.name}`.split(/[.:/]/);
      for (const ending of parts.map((_, at) => parts.slice(at).join('.'))) {
        for (const form of [ending, ending.replace(VARIANT, '')]) {
          if ((byEnding.get(form)?.name.length ?? Infinity) > key.name.length) byEnding.set(form, key);
        }
      }
    }
  }
  return {
    byEnding,
    isOpen: texts.some(
      ({ path, code }) => /\.[jt]s$/.test(path) && /\.\.\.\w+\s*[,}]|\bloadPath:\s*['"`]http/.test(code),
    ),
  };
});

export const translations: Family = {
  kind: 'missing-translation',
  noun: 'translation key',
  failure: 'The English catalogue has no such entry, so users get the raw key or an error in place of the text.',
  remedy: 'add the key to the catalogue',
  severity: 'minor',
  users: /\.([cm]?[jt]sx?|vue|svelte|html|twig|ejs|erb|rb|php|py|java|kt)$/,
  declarers: CATALOGUE,
  usesIn(text) {
    if (/<i18n[\s>]|\bmessages:\s*\{/.test(text.code)) return [];
    return [CALL, ATTRIBUTE, PIPE, THYMELEAF]
      .flatMap((pattern) => matchesIn(text, pattern))
      .filter(({ name, after, groups }) => !PROSE.test(name) && !(groups.quote && DEFAULT.test(restOfCall(after))))
      .filter(({ name }) => !(/\.(e?rb|php)$/.test(text.path) && FRAMEWORK_KEY.test(name)))
      .map(({ name, path, line, groups, after }) => ({
        name,
        path,
        line,
        cue: groups.cue ?? '',
        isOpen: /\bcontext\b/.test(restOfCall(after)),
      }));
  },
  declaredIn: (text) => keysIn(text).map((key) => ({ ...key, word: key.word.replace(VARIANT, '') })),
  async resolve({ name }, tree) {
    const catalogue = await catalogueOf(tree);
    if (!catalogue) return 'unknown';
    const parts = name.split(/[.:/]/);
    const key = catalogue.byEnding.get(parts.join('.'));
    if (key) return key;
    const isUnderOpenKey = parts.some(
      (part, at) => /^\d+$/.test(part) || catalogue.byEnding.get(parts.slice(0, at).join('.'))?.isOpen,
    );
    // A namespace need not be named as its file is.
    const isInOtherNamespace =
      parts.length > 1 &&
      catalogue.byEnding.get(parts.slice(1).join('.'))?.name === parts.slice(1).join('.') &&
      !catalogue.byEnding.has(parts[0] ?? '');
    return catalogue.isOpen || isUnderOpenKey || isInOtherNamespace ? 'unknown' : 'absent';
  },
};
