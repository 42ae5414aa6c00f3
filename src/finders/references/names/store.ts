import { weakly } from '../../../code/lookup/files.js';
import { SCRIPT } from '../../../code/syntax/languages.js';
import { firstLine, parseFile, type SyntaxNode } from '../../../code/syntax/parse.js';
import type { Declaration, Family, Use } from './family.js';
import { matchesIn, namedAt, type Text } from './text.js';
import { isProduct } from './tree.js';

const SECTIONS = ['getters', 'actions', 'mutations'] as const;
type Section = (typeof SECTIONS)[number];

interface Member extends Use {
  section: Section;
}

interface Module {
  members: (Declaration & { section: Section })[];
  /** The sections with members that are spread in, computed or imported. */
  open: Set<Section>;
}

const STORE_FILE = /(^|\/)(stores?|vuex)(\/.*|\.\w+)?\.[cm]?[jt]s$/;
const DIRECT =
  /(?<owner>[sS]tore\.|(?<![\w.$]))(?<verb>dispatch\(|commit\(|(?:rootG|g)etters\[)\s*['"](?<name>[\w/-]+)['"](?=\s*[,)\]])/g;
const MAPPED =
  /\bmap(?<verb>Getters|Actions|Mutations)\(\s*(?:['"](?<namespace>[\w/-]+)['"],\s*)?(?<name>\[[^\]]*\]|\{[^{}]*\})/g;

function sectionOf(verb = ''): Section {
  if (/getters/i.test(verb)) return 'getters';
  return /dispatch|actions/i.test(verb) ? 'actions' : 'mutations';
}

function usesIn(text: Text): Member[] {
  const direct = matchesIn(text, DIRECT)
    .filter(({ groups }) => groups.owner || STORE_FILE.test(text.path))
    .map(({ name, path, line, groups }) => ({ name, path, line, section: sectionOf(groups.verb) }));
  const mapped = matchesIn(text, MAPPED).flatMap(({ name: list, start, groups: { verb, namespace } }) =>
    [...list.matchAll(/['"]([\w/-]+)['"](?!\s*:)/g)].map(({ 1: name = '', index }) => ({
      ...namedAt(text, text.code.indexOf(list, start) + index, namespace ? `${namespace}/${name}` : name),
      section: sectionOf(verb),
    })),
  );
  return [...direct, ...mapped].map((use) => ({
    ...use,
    noun: use.section.slice(0, -1),
    cue: /([\w-]+)\/[^/]*$/.exec(use.name)?.[1] ?? 'store',
  }));
}

function keyOf(node: SyntaxNode): string | undefined {
  const key = node.is('shorthand_property_identifier') ? node : (node.field('key') ?? node.field('name'));
  return /^['"]?([\w$/-]+)['"]?$/.exec(key?.text() ?? '')?.[1];
}

const moduleOf = weakly(({ path, code }: Text): Module => {
  const module: Module = { members: [], open: new Set(SECTIONS.filter((section) => path.includes(`/${section}`))) };
  const root = /getters|actions|mutations/.test(code) ? parseFile(path, code.split('\n'))?.root : undefined;
  const holders =
    root?.findAll({
      rule: { any: [{ kind: 'pair' }, { kind: 'variable_declarator' }, { kind: 'shorthand_property_identifier' }] },
    }) ?? [];
  for (const section of SECTIONS) {
    const named = holders.filter((node) => keyOf(node) === section);
    const objects = named.flatMap((node) => (node.field('value')?.is('object') ? (node.field('value') ?? []) : []));
    const isBuilt = named.some(
      (node) =>
        node.field('value')?.is('object') === false ||
        node
          .parent()
          ?.children()
          .some((other) => other.is('spread_element')),
    );
    if (isBuilt || (named.length > 0 && objects.length === 0)) module.open.add(section);
    for (const entry of objects
      .flatMap((object) => object.children())
      .filter((node) => node.isNamed() && !node.is('comment'))) {
      const word = keyOf(entry);
      if (word)
        module.members.push({ name: `${path} ${section} ${word}`, path, line: firstLine(entry), word, section });
      else module.open.add(section);
    }
  }
  return module;
});

function isModuleOf(path: string, namespace: string): boolean {
  const plain = (word: string): string => word.toLowerCase().replace(/[-_]|(store|module|s)$/g, '');
  return path.split(/[/.]/).some((part) => plain(part) === plain(namespace));
}

/** Vuex's getters, actions and mutations. */
export const storeMembers: Family<Member> = {
  kind: 'missing-store-member',
  noun: 'store member',
  failure:
    'The store does not define it. Vuex then gives undefined for a getter, and does nothing for an action or a mutation.',
  remedy: 'define it in the store',
  users: SCRIPT,
  declarers: STORE_FILE,
  usesIn,
  declaredIn: (text) => moduleOf(text).members,
  async resolve({ name, section }, tree) {
    const [word, namespace] = name.split('/').reverse();
    const paths = tree.paths.filter(
      (path) => STORE_FILE.test(path) && isProduct(path) && (!namespace || isModuleOf(path, namespace)),
    );
    const modules = (await tree.readAll(paths))?.map(moduleOf) ?? [];
    const members = modules.flatMap((module) => module.members);
    const member = members.find((other) => other.section === section && (other.word === word || other.word === name));
    if (member) return member;
    if (members.length === 0 || modules.some(({ open }) => open.has(section))) return 'unknown';
    // A module may be kept beside its feature, and registered from there.
    const others = (await tree.search(word ?? '')).filter(
      (path) => SCRIPT.test(path) && !STORE_FILE.test(path) && isProduct(path),
    );
    return (await tree.readSome(others)).some(({ code }) => new RegExp(String.raw`\b${section}\s*[:=]`).test(code))
      ? 'unknown'
      : 'absent';
  },
};
