import { posix } from 'node:path';
import type { Modules } from '../../../../code/lookup/modules.js';
import { inlineCode } from '../../../../code/quotes.js';
import { firstLine, nodesOf, partsOf, type SyntaxNode } from '../../../../code/syntax/parse.js';
import { wordPattern } from '../../../../code/words.js';
import type { Flaw, IsWanted } from '../flaw.js';
import type { Classes, JavaFile } from './classes.js';

const IN_JAVA_LANG = new RegExp(
  `^(${`Appendable AutoCloseable Boolean Byte Character CharSequence Class ClassLoader ClassValue Cloneable Comparable
  Deprecated Double Enum Error Exception Float FunctionalInterface InheritableThreadLocal Integer IO Iterable Long Math
  Module ModuleLayer Number Object Override Package Process ProcessBuilder ProcessHandle Readable Record Runnable Runtime
  SafeVarargs ScopedValue SecurityManager Short StackTraceElement StackWalker StrictMath String StringBuffer StringBuilder
  SuppressWarnings System Thread ThreadGroup ThreadLocal Throwable Void
  (Runtime|Illegal(Argument|State|Access|Caller|MonitorState|ThreadState)|NullPointer|UnsupportedOperation|Interrupted)Exception
  (Arithmetic|ArrayStore|ClassCast|ClassNotFound|CloneNotSupported|(Array|String)?IndexOutOfBounds|Instantiation)Exception
  (NoSuch(Field|Method)|NumberFormat|ReflectiveOperation|Security|TypeNotPresent|NegativeArraySize|Match)Exception
  (Assertion|Internal|Linkage|OutOfMemory|StackOverflow|Unknown|NoClassDefFound|NoSuch(Field|Method))Error`.replace(
    /\s+/g,
    '|',
  )})$`,
);
const IN_JAVA_UTIL =
  /^(ArrayDeque|ArrayList|Arrays|Collections|Comparator|HashMap|HashSet|LinkedHashMap|LinkedHashSet|LinkedList|List|Map|Objects|Optional|Set|TreeMap|TreeSet|UUID)$/;
const MAX_WITNESSES = 200;

function typesUsedIn(root: SyntaxNode): SyntaxNode[] {
  const isQualified = (node: SyntaxNode): boolean =>
    node.prev()?.kind() === '.' || (node.parent()?.kind() === 'scoped_type_identifier' && node.prev() !== null);
  return [
    ...nodesOf(root, 'type_identifier').filter((node) => !isQualified(node)),
    ...nodesOf(root, 'annotation', 'marker_annotation').flatMap((node) => node.field('name') ?? []),
    ...nodesOf(root, 'method_invocation', 'field_access')
      .flatMap((node) => node.field('object') ?? [])
      .filter((node) => node.kind() === 'identifier'),
  ];
}

/** Where else the project has the name from. Only that tells a forgotten import from a generated class. */
async function knownAs(
  name: string,
  mentions: readonly string[],
  folder: string,
  { files }: Modules,
): Promise<{ fullName?: string; isNear: boolean }> {
  const paths = mentions.filter((path) => /\.(java|kt|groovy|scala)$/.test(path));
  const tail = (path: string): string => path.replace(/^(.*\/)?(java|kotlin|groovy|scala)\//, '');
  const near = paths.filter((path) => tail(posix.dirname(path)) === tail(folder));
  const chosen = [...near, ...paths.slice(0, MAX_WITNESSES)];
  const texts = await Promise.all(chosen.map(async (path) => (await files.text(path)) ?? ''));
  const declares = new RegExp(String.raw`\b(class|interface|enum|record|object|trait)\s+${name}\b`);
  const imports = new RegExp(String.raw`^import ((?:[a-z]\w*\.)+${name});`, 'm');
  const home = texts.find((text, at) => chosen[at]?.endsWith(`/${name}.java`) && declares.test(text));
  const own = /^package ([\w.]+);/m.exec(home ?? '')?.[1];
  return {
    fullName: own ? `${own}.${name}` : texts.flatMap((text) => imports.exec(text)?.[1] ?? [])[0],
    isNear: texts.slice(0, near.length).some((text) => declares.test(text)),
  };
}

/** Types that are used, and neither imported, inherited nor in the package. */
export async function typeFlaws(file: JavaFile, isWanted: IsWanted, classes: Classes): Promise<Flaw[]> {
  const { modules } = classes;
  const { path, root, text } = file;
  const imports = await modules.imports(path);
  const namespace = /^package\s+([\w.]+)/m.exec(text)?.[1];
  // A script's sources and a module's imports are not told by packages.
  if (!namespace || /^\s*import\s+module\b|^[ \t]+import\s|;[ \t]*import\s/m.test(text)) return [];
  const seen = new Set([
    ...imports.map(({ name }) => name),
    ...file.classes.map(({ name }) => name),
    ...nodesOf(root, 'type_parameter').flatMap((node) => partsOf(node).map((part) => part.text())),
    ...nodesOf(root, 'variable_declarator', 'formal_parameter', 'enum_constant').map((node) =>
      node.field('name')?.text(),
    ),
  ]);
  const flaws: Flaw[] = [];
  for (const node of typesUsedIn(root).sort((a, b) => firstLine(a) - firstLine(b))) {
    const [name, line] = [node.text(), firstLine(node)];
    if (!/^[A-Z]\w*[a-z]\w*$/.test(name) || seen.has(name) || IN_JAVA_LANG.test(name) || !isWanted(name, line))
      continue;
    seen.add(name);
    const around = (await modules.peers(name, path)).length > 0 ? undefined : await classes.around(node, file);
    if (
      !around ||
      around.some((each) => each.classes.some(({ members }) => members.some((member) => member.name === name)))
    )
      continue;
    const opened = await Promise.all(
      imports.filter((each) => each.name === '*').map((each) => modules.paths(each, path)),
    );
    const offers = await Promise.all(opened.flat().map((other) => modules.files.text(other)));
    if (offers.some((other) => wordPattern(name).test(other ?? name))) continue;
    const isClosed = opened.every(({ length }) => length > 0);
    const hasAllAncestors = around.every(({ isComplete }) => isComplete);
    const folder = posix.dirname(path);
    const mentions = await (isClosed ? modules.files.search(name) : modules.files.inFolder(folder));
    const { fullName, isNear } = await knownAs(name, mentions, folder, modules);
    // A library's class may have a nested one of so common a name.
    const mayBeInherited =
      !hasAllAncestors &&
      /^(Builder|Entry|State|Type|Listener|Callback|Context|Config|Options|Factory|Status|Mode|Result|Node|Key|Event)$/.test(
        name,
      );
    if (isNear || mayBeInherited || fullName === `${namespace}.${name}`) continue;
    flaws.push({
      kind: 'missing-symbol',
      name,
      line,
      isSure: isClosed && (IN_JAVA_UTIL.test(name) || (fullName !== undefined && (await modules.files.isWhole()))),
      isHome: (other) =>
        `/${other}`.endsWith(`/${namespace.replaceAll('.', '/')}/${name}.java`) || (isClosed && other === path),
      title: `${inlineCode(name)} is neither imported nor in this package`,
      problem: `${inlineCode(name)} is used without an import, and ${inlineCode(namespace)} has no such type. The class does not compile.`,
      advice: fullName
        ? `Import it. Elsewhere the project has ${inlineCode(fullName)}.`
        : 'Import it, or correct the name.',
    });
  }
  return flaws;
}
