import { blank, type Dialect, type Import, type Target, UNKNOWN } from './dialect.js';
import { c } from './dialects/c.js';
import { go } from './dialects/go.js';
import { csharp, jvm, php } from './dialects/namespaced.js';
import { python } from './dialects/python.js';
import { ruby } from './dialects/ruby.js';
import { rust } from './dialects/rust.js';
import { script } from './dialects/script.js';
import { cached, type Files } from './files.js';

const DIALECTS = [script, python, go, jvm, csharp, php, c, ruby, rust];

/** Files with the same dialect can import each other. */
export function dialectOf(path: string): Dialect | undefined {
  return DIALECTS.find(({ endings }) => endings.test(path));
}

/** What files import, read from their text: thousands can be looked through without parsing one. */
export class Modules {
  private readonly targets = new WeakMap<Import, Promise<Target>>();

  constructor(readonly files: Files) {}

  /** With comments blanked, and short strings too if asked. Every character keeps its place. */
  async code(path: string, isBare: boolean = false): Promise<string> {
    const noise = dialectOf(path)?.noise;
    const text = this.files.scope.isIgnored(path) ? undefined : await this.files.text(path);
    if (!noise || text === undefined) return '';
    // The attributes of a component's template are code.
    const keepsText = !isBare || /\.(vue|svelte)$/.test(path);
    return text.replace(noise, (match: string, ...rest: unknown[]) => {
      const { text: short, template } = rest.at(-1) as Partial<Record<string, string>>;
      if (short && keepsText) return match;
      const isFilled = template !== undefined || (short !== undefined && /\.(py|rb|kt|cs)$/.test(path));
      return isFilled && isBare
        ? match.replace(/(\{[^{}]*\})|[^\n]/g, (_, hole?: string) => hole ?? ' ')
        : blank(match);
    });
  }

  readonly imports = cached(async (path): Promise<Import[]> => dialectOf(path)?.imports(await this.code(path)) ?? []);

  async target(entry: Import, from: string): Promise<Target> {
    const target = this.targets.get(entry) ?? dialectOf(from)?.resolve(entry, from, this.files);
    if (target) this.targets.set(entry, target);
    return target ?? UNKNOWN;
  }

  async paths(entry: Import, from: string): Promise<string[]> {
    const target = await this.target(entry, from);
    return target.kind === 'files' ? target.paths : [];
  }

  async peers(name: string, from: string): Promise<string[]> {
    return ((await dialectOf(from)?.peers?.(name, from, this.files)) ?? []).filter((path) => path !== from);
  }
}
