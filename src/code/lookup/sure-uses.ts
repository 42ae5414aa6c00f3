import { posix } from 'node:path';
import type { Span } from '../syntax/outline.js';
import { literally, wordPattern } from '../words.js';
import { arityOf, bindingsOf } from './bindings.js';
import { type Defined, type Definitions, SELF } from './definitions.js';
import { dialectOf, type Modules } from './modules.js';
import type { SeemingUse, Use, Uses } from './uses.js';

export interface Sought extends Defined {
  /** The class or type of which it is a member. */
  holder?: Span & { name: string };
  /** In Java, a method and a field may share a name. */
  isFunction?: boolean;
  /** Only calls count: as of a class whose constructor is meant, or of one overload. */
  call?: { arity?: number };
}

interface Scene {
  path: string;
  /** With comments and strings blank. */
  code: string;
  lines: string[];
}

const MAX_CALL_LINES = 30;
const PASSES_ON = /^\s*(export\s*\{|export default [\w$]+;?$|(module\.)?exports\b[^(]*$|__all__)|\brequire\(/;

/** Keeps, of the seeming uses, those that no namesake can explain. It goes by the text, which is quick. */
export class SureUses {
  constructor(
    private readonly modules: Modules,
    private readonly definitions: Definitions,
    private readonly uses: Uses,
  ) {}

  async of(sought: Sought): Promise<Use[]> {
    const endings = dialectOf(sought.path)?.endings;
    if (!endings) return [];
    const sure = new Map<string, Use>();
    for await (const [path, seeming] of this.uses.seeming(sought, (word) => this.holding(word, sought, endings))) {
      const code = (await this.modules.code(path, true)).replaceAll('\r', '');
      const scene = { path, code, lines: code.split('\n') };
      for (const use of seeming) {
        const { line } = use;
        if (path === sought.path && sought.start <= line && line <= sought.end) continue;
        if (!onlyNames(use, scene) && (await this.leadsTo(sought, use, scene)) && (await this.fits(sought, use)))
          sure.set(`${line} ${path}`, { path, line, isProven: true });
      }
    }
    return [...sure.values()];
  }

  /** A member's name is often common. Outside Go, its use can be proven only where its class or file is named too. */
  private async holding(word: string, { holder, path }: Sought, endings: RegExp): Promise<string[]> {
    const { files } = this.modules;
    const paths = await files.scan(word, endings);
    if (!holder || path.endsWith('.go')) return paths;
    const cues = [holder.name, posix.parse(path).name];
    const texts = await Promise.all(paths.map((each) => files.text(each)));
    return paths.filter((_, at) => cues.some((cue) => wordPattern(cue).test(texts[at] ?? '')));
  }

  private async leadsTo(sought: Sought, { written, line, isProven }: SeemingUse, scene: Scene): Promise<boolean> {
    const { holder } = sought;
    const isHome = scene.path === sought.path;
    const [first = '', ...rest] = written.split('.');
    const owners = written.split('.').slice(SELF.test(first) ? 1 : 0, -1);
    const scope = scopeAt(line, scene);
    const isCalled = new RegExp(String.raw`::${literally(sought.name)}\b|\b${literally(sought.name)}\s*\(`);
    if (holder && scene.path.endsWith('.java') && isCalled.test(scene.lines[line - 1] ?? '') !== sought.isFunction)
      return false;
    if (holder && owners.length === 0) {
      if (rest.length === 0 && !dialectOf(scene.path)?.hasImplicitThis) return false;
      const isOwn = isHome
        ? holder.start <= line && line <= holder.end
        : isProven || (await this.inherits(sought, scene));
      const isHidden =
        !sought.isFunction && rest.length === 0 && bindingsOf(first, scope, scene.path).length > Number(isHome);
      return isOwn && !isHidden && (isHome || !declaresFunction(sought.name, scene));
    }
    if (isProven) {
      // One binding is the definition itself, or the `require` that brings it.
      const own = /\.(go|java|cs)$/.test(scene.path) ? '' : first;
      const others = withoutImports(scope).replace(isHome && own ? topLevel(own) : /^$/, '');
      return !SELF.test(first) && bindingsOf(first, others, scene.path).length === 0;
    }
    const made = new RegExp(String.raw`\bnew ([\w.]+)\([^()]*\)${literally(written)}\b`).exec(
      scene.lines[line - 1] ?? '',
    );
    if (made?.[1]) return this.isHolder(made[1], sought, scene.path);
    const [owner = '', ...deeper] = owners;
    const [type, ...others] = deeper.length === 0 && owner ? bindingsOf(owner, scope, scene.path) : [];
    return type !== undefined && others.every((other) => other === type) && this.isHolder(type, sought, scene.path);
  }

  private async isHolder(type: string, sought: Sought, from: string): Promise<boolean> {
    const { holder, path } = sought;
    if (type.endsWith('(')) {
      const maker = await this.definitions.of(type.slice(0, -1), from);
      const header = maker && (await this.modules.code(maker.path)).split('\n')[maker.start - 1];
      const result = /^func \w+\([^()]*\) \(?(?:\w+ (?!\{))?\*?([\w.]+)[,) ]/.exec(header ?? '')?.[1];
      return maker !== undefined && result !== undefined && this.isHolder(result, sought, maker.path);
    }
    if (type.split('.').at(-1) !== holder?.name) return false;
    // A Go method may stand in any file of its type's package.
    if (path.endsWith('.go') && !type.includes('.'))
      return from === path || (await this.modules.peers(type, from)).includes(path);
    if (!path.endsWith('.go')) return (await this.definitions.outside(type, from))?.path === path || from === path;
    const entry = await this.definitions.binding(type.split('.')[0] ?? '', from);
    return entry !== undefined && (await this.modules.paths(entry, from)).includes(path);
  }

  /** Every class of the file extends the holder. */
  private async inherits(sought: Sought, { code, path }: Scene): Promise<boolean> {
    const classes = [...code.matchAll(/(?<![.\w])class \w+(?:<[^{]*?>)?(?:(?:\(|\s+extends\s+)([\w.]+))?/g)];
    const [parent, ...others] = new Set(classes.map(([, name]) => name));
    return parent !== undefined && others.length === 0 && this.isHolder(parent, sought, path);
  }

  private async fits({ call }: Sought, { path, line, written }: SeemingUse): Promise<boolean> {
    if (!call) return true;
    const lines = (await this.modules.code(path)).split('\n').slice(line - 1, line + MAX_CALL_LINES);
    const opening = new RegExp(String.raw`(?<![\w$])${literally(written.split('.').at(-1) ?? '')}(<[^()]*>)?(?=\()`);
    const match = opening.exec(lines[0] ?? '');
    if (!match || call.arity === undefined) return match !== null;
    return arityOf(lines.join('\n').slice(match.index + match[0].length)) === call.arity;
  }
}

/** Go's short names mean something else in each function. Elsewhere the whole file has to agree. */
function scopeAt(line: number, { path, code, lines }: Scene): string {
  if (!path.endsWith('.go')) return code;
  const start = lines.slice(0, line).findLastIndex((text) => /^(func|type|var|const)\b/.test(text));
  return lines.slice(Math.max(0, start), line).join('\n');
}

function withoutImports(code: string): string {
  return code.replace(
    /\b(?:const|let|var)\s+(?:[\w$]+|\{[^{}]*\})\s*=\s*(?:await\s+)?(?:require|import)\(|^import\b[^;'"=()]*?\bfrom\b/gm,
    '',
  );
}

function topLevel(name: string): RegExp {
  return new RegExp(String.raw`^(?:\w+\*? )*${literally(name)}(?![\w$])`, 'm');
}

function declaresFunction(name: string, { lines }: Scene): boolean {
  const header = headerOf(name);
  return lines.some((text) => text.includes(name) && header.test(text));
}

function headerOf(name: string): RegExp {
  const before = String.raw`^\s*(?!(?:return|throw|else|await|yield|assert|go|defer|if|new|case|raise|not|for|while|with|elif)\b)(?:func \([^()]*\) |(?:[\w@<>[\].?]+,? +)+(?<!\b(?:new|default|in|and|or|if|else|await) +)(?<=[\w>\]] +))`;
  return new RegExp(String.raw`${before}${literally(name)}\(|^\s*${literally(name)}\([^()]*\)(?::[^=;]+)? \{$`);
}

/** The line declares a namesake, or only hands the name on. */
function onlyNames({ written, line }: SeemingUse, { path, lines }: Scene): boolean {
  const text = lines[line - 1] ?? '';
  if (PASSES_ON.test(text)) return true;
  if (written.includes('.')) return false;
  const name = literally(written);
  const opener = lines.slice(0, line - 1).findLast((above) => /^\S/.test(above)) ?? '';
  const isGoMember =
    path.endsWith('.go') && (new RegExp(String.raw`^\s+${name} +[\w*[]`).test(text) || /\binterface \{/.test(opener));
  const isListed = /^\s+[\w$]+,?$/.test(text) && /^(module\.exports|export|const|let|var)\s*(= *)?\{/.test(opener);
  const isKey = new RegExp(String.raw`(?:^|[{,])\s*${name}\??:(?!:)`).test(text);
  return isGoMember || isListed || isKey || headerOf(written).test(text);
}
