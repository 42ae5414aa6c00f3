import { posix } from 'node:path';
import { firstLine, lastLine } from '../../../code/syntax/parse.js';
import { addedIn, removedIn } from '../../anchors.js';
import { binding, type Candidate } from './candidate.js';
import type { Scene } from './scene.js';
import { enclosing, holds, isExpected, type Module, type Site } from './site.js';
import { isWaived } from './waivers.js';

const OF_CLASS = /^Cannot access attribute "(\w+)" for class "(?:type\[)?(\w+)/;
const OF_MODULE = /^"(\w+)" is (?:unknown import symbol|not a known attribute of module)/;
const OPEN_ENDED =
  /\bimport\s+\*|\b(globals|locals|vars)\(\)|\b(exec|setattr)\(|^def __getattr__|sys\.modules|__path__/m;

function assignment(receiver: string, name: string): RegExp {
  const target = String.raw`${receiver}\.${name}\b`;
  return new RegExp(String.raw`${target}(\s*,\s*[\w.]+)*\)?\s*(:[^=\n]+)?=(?!=)|\b(as|for)\s+\w*${target}`);
}

/** From outside, or by its name in a string. */
function isSetOrProbed({ text }: Module, name: string): boolean {
  const byString = new RegExp(String.raw`\b(setattr|hasattr|__setattr__|add_to_class)\(.*["']${name}["']`);
  return assignment(String.raw`(?<!\bself)`, name).test(text) || byString.test(text);
}

export async function missingAttribute(site: Site, scene: Scene): Promise<Candidate | undefined> {
  const [, name, owner] = OF_CLASS.exec(site.message) ?? [];
  if (!name || !owner || /^__|^_\w+__/.test(name) || isExpected(site.node, 'AttributeError')) return undefined;
  const classes = scene.definitionsOf(owner).filter(({ node }) => node.kind() === 'class_definition');
  const own = classes.find(({ module, node }) => module === site.module && holds(node, site.node));
  const home = own ?? (classes.length === 1 ? classes[0] : undefined);
  const lineage = home && scene.lineageOf(home);
  if (!home || !lineage || isWaived(site, 'no-member E1101')) return undefined;

  const sets = new RegExp(String.raw`${assignment('', name).source}|\b(def|class)\s+${name}\b|^\s+${name}\s*[:=]`, 'm');
  const removal = lineage
    .map(({ module, node }) =>
      removedIn(scene.changed(module.path), sets, { start: firstLine(node), end: lastLine(node) + 3 }),
    )
    .find(Boolean);
  const anchor = addedIn(scene.changed(site.path), { start: site.line, end: site.line }) ?? removal;
  if (!anchor) return undefined;
  const holders = await scene.holdersOf(name, removal !== undefined);
  const mentioners = await scene.holdersOf(owner, removal !== undefined);
  if (!holders || !mentioners) return undefined;

  const heirs = mentioners.flatMap(({ text }) => [
    ...text.matchAll(new RegExp(String.raw`\bclass\s+\w+\s*\(([^)]*\b${owner}\b[^)]*)\)`, 'g')),
  ]);
  // A mixin reads what the other bases of its heirs provide.
  if (!removal && (/Mixin/i.test(owner) || heirs.some(([, bases]) => bases?.includes(',')))) return undefined;
  const isSelf = own !== undefined && /^(self|cls)$/.test(site.node.parent()?.field('object')?.text() ?? '');
  // Otherwise the value may be of a subclass, or of another class than Pyright inferred.
  const isExact = heirs.length === 0 && (isSelf || removal !== undefined);
  const isProvided = (module: Module): boolean => isSetOrProbed(module, name) || (!isExact && sets.test(module.text));
  if (holders.some(isProvided)) return undefined;
  const isNarrowed = /\b(isinstance|hasattr|type)\(/.test(enclosing(site.node, 'function_definition')?.text() ?? '');
  if (!isSelf && !removal && isNarrowed) return undefined;

  const claim = {
    ...anchor,
    kind: 'missing-attribute',
    severity: 'major' as const,
    title: `\`${owner}\` ${removal ? 'no longer has' : 'has no'} \`${name}\``,
    explanation: removal
      ? `The change removes \`${name}\` from \`${owner}\`, but it is still read, which now raises \`AttributeError\`.`
      : `Nothing defines or sets \`${name}\` on \`${owner}\`, so reading it raises \`AttributeError\`.`,
    advice: removal
      ? 'Update or remove the code that reads it, or keep it.'
      : 'Set it, or use the name that was meant.',
    evidence: removal ? [] : [{ path: home.module.path, line: firstLine(home.node) }],
  };
  return { site, cause: `${home.module.path} ${owner}.${name}`, claim };
}

async function moduleAsked(site: Site, name: string, scene: Scene): Promise<Module | undefined> {
  const statement = enclosing(site.node, 'import_from_statement');
  const receiver = site.node.parent()?.field('object')?.text();
  const [entry] = await scene.subject.lookups.head.importsOf(site.path, (each) =>
    statement ? each.imported === name && each.line === firstLine(statement) : each.name === receiver,
  );
  if (entry?.target.kind !== 'files') return undefined;
  const isModule = entry.imported === '*' || entry.target.isModule === true;
  return isModule === !statement ? scene.open(entry.target.paths[0] ?? '') : undefined;
}

export async function missingModuleName(site: Site, scene: Scene): Promise<Candidate | undefined> {
  const [, name] = OF_MODULE.exec(site.message) ?? [];
  if (!name || isExpected(site.node, 'ImportError|ModuleNotFoundError|AttributeError')) return undefined;
  const home = await moduleAsked(site, name, scene);
  if (!home || OPEN_ENDED.test(home.text) || isWaived(site, 'no-name-in-module E0611 no-member E1101'))
    return undefined;
  // Pyright skips what is defined for other platforms and versions, and reads a stub in place of its module.
  const isBound = new RegExp(String.raw`\bglobal\b.*\b${name}\b|${binding(name).source}`, 'm').test(home.text);
  const removal = removedIn(scene.changed(home.path), binding(name));
  // In a package, the name may be a module that is compiled or generated.
  const mayBeModule = posix.basename(home.path) === '__init__.py' && !removal && !/^[A-Z]/.test(name);
  const anchor = addedIn(scene.changed(site.path), { start: site.line, end: site.line }) ?? removal;
  const holders = anchor && !isBound && !mayBeModule ? await scene.holdersOf(name, true) : undefined;
  if (!anchor || !holders || holders.some((module) => isSetOrProbed(module, name))) return undefined;

  const error = enclosing(site.node, 'import_from_statement') ? 'ImportError' : 'AttributeError';
  const claim = {
    ...anchor,
    kind: 'missing-module-name',
    severity: 'major' as const,
    title: `The module ${removal ? 'no longer has' : 'has no'} \`${name}\``,
    explanation: removal
      ? `The change removes \`${name}\` from its module, but other code still takes it from there, which now raises \`${error}\`.`
      : `The module neither defines nor imports \`${name}\`, so this raises \`${error}\`.`,
    advice: removal
      ? 'Update the code that uses it, or keep the name.'
      : 'Take it from where it is defined, or define it.',
    evidence: removal ? [] : [{ path: home.path, line: 1 }],
  };
  return { site, cause: `${home.path} ${name}`, claim };
}
