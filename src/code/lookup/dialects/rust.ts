import { posix } from 'node:path';
import { bindingsIn, type Dialect, found, matches, UNKNOWN } from '../dialect.js';
import type { Files } from '../files.js';

/** `a::{b, c::{d}}` gives `a::b` and `a::c::d`. */
function flatten(tree: string): string[] {
  const flat = tree.replace(/([\w:]*)\{([^{}]*)\}/, (_, prefix: string, list: string) =>
    list
      .split(',')
      .flatMap((item) => (item.trim() ? prefix + item.trim() : []))
      .join(),
  );
  return flat === tree ? tree.split(',').map((path) => path.trim().replace(/::self\b/, '')) : flatten(flat);
}

function moduleAt(stem: string, files: Files): Promise<string | undefined> {
  return files.first(
    /(^|\/)src$/.test(stem) ? [`${stem}/lib.rs`, `${stem}/main.rs`] : [`${stem}.rs`, `${stem}/mod.rs`],
  );
}

export const rust: Dialect = {
  endings: /\.rs$/,
  noise: /\/\/.*|\/\*[\s\S]*?\*\/|'"'|(?<text>"(?:\\.|[^"\\])*")/g,
  imports: (code) => [
    ...matches(code, /^[ \t]*(?:pub(?:\(\w+\))? )?use (?<tree>[^;]{1,5000});/gm).flatMap(([{ tree = '' }, line]) =>
      flatten(tree).flatMap((path) => {
        const names = path.split('::');
        return bindingsIn(names.pop() ?? '').map((bound) => ({ ...bound, specifier: names.join('::'), line }));
      }),
    ),
    ...matches(code, /^(?:pub(?:\(\w+\))? )?mod (?<name>\w+);/gm).map(([{ name = '' }, line]) => ({
      specifier: 'self',
      line,
      name,
      imported: name,
    })),
  ],
  async resolve({ specifier, imported }, from, files) {
    const crate = /^(.*\/)?src(?=\/)/.exec(from)?.[0] ?? posix.dirname(from);
    const own = from.replace(/(\/(mod|lib|main))?\.rs$/, '');
    const [first = '', ...rest] = specifier.split('::');
    if (!['crate', 'self', 'super'].includes(first) && !(await files.isWhole())) return UNKNOWN;
    const steps = [first, ...rest].map((name) => (name === 'super' ? '..' : /^(self|crate)$/.test(name) ? '.' : name));
    const stem = posix.join(first === 'crate' ? crate : own, ...steps);
    const inner = imported === '*' ? undefined : await moduleAt(posix.join(stem, imported), files);
    return inner ? { kind: 'files', paths: [inner], isModule: true } : (found(await moduleAt(stem, files)) ?? UNKNOWN);
  },
};
