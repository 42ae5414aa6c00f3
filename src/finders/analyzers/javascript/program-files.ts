import type { Lookups } from '../../../code/lookup/lookups.js';
import { scriptsOf } from '../../../code/syntax/components.js';
import { SCRIPT } from '../../../code/syntax/languages.js';
import { COMPONENT, type ProgramFile } from './problem.js';

export interface Side {
  read(path: string): Promise<string | undefined>;
  lookups: Lookups;
}

const MAX_CHARACTERS = 300_000;
const MAX_IMPORTED_FILES = 200;
const MAX_IMPORTED_CHARACTERS = 3_000_000;
const MAX_DEPTH = 4;

/** The files to check, what they import, and from there only what is passed on or extended. All else is `any`. */
export async function programFiles(checked: readonly string[], { read, lookups }: Side): Promise<ProgramFile[]> {
  const files: ProgramFile[] = [];
  const depths = new Map(checked.map((path) => [path, 0]));
  // Without a listing, each import costs requests.
  const maxDepth = (await lookups.isWhole()) ? MAX_DEPTH : 1;
  let imported = 0;
  for (const [path, depth] of depths) {
    if (imported > MAX_IMPORTED_CHARACTERS) break;
    const text = (await read(path))?.replace(/\r\n/g, '\n').replace(/[\r\u2028\u2029]/g, ' ');
    if (text === undefined || text.length > MAX_CHARACTERS) continue;
    if (depth > 0) imported += text.length;
    const imports = new Map<string, string>();
    const bases = new Set(text.match(/(?<=\bextends\s)[\w$]+/g));
    const wanted = await lookups.importsOf(
      path,
      ({ name = '', isPassedOn }) => depth < maxDepth && (depth === 0 || isPassedOn === true || bases.has(name)),
    );
    for (const { specifier, target } of wanted) {
      const [found = ''] = target.kind === 'files' ? target.paths : [];
      // A query or a worker's ending has a bundler make another module of the file.
      if (!SCRIPT.test(found) || COMPONENT.test(found) || /[?!]|\.worker\b/.test(specifier)) continue;
      imports.set(specifier, found);
      if (!depths.has(found) && depths.size < checked.length + MAX_IMPORTED_FILES) depths.set(found, depth + 1);
    }
    const scripts = COMPONENT.test(path) ? scriptsOf(text.split('\n')) : undefined;
    const script = scripts && { text: scripts.lines.join('\n'), isTyped: scripts.language === 'typescript' };
    files.push({ path, text, script, imports: Object.fromEntries(imports), isChecked: depth === 0 });
  }
  return files;
}
