import { extname } from 'node:path';

const EXTENSIONS = {
  // The TSX grammar reads JavaScript and JSX too; only TypeScript's `<T>value` casts need a grammar of their own.
  tsx: ['.js', '.jsx', '.mjs', '.cjs', '.tsx', '.vue', '.svelte'],
  typescript: ['.ts', '.mts', '.cts'],
  python: ['.py'],
  go: ['.go'],
  java: ['.java'],
  ruby: ['.rb', '.rake'],
  php: ['.php'],
  csharp: ['.cs'],
  rust: ['.rs'],
  kotlin: ['.kt', '.kts'],
  c: ['.c'],
  // A `.h` may be either, and the C++ grammar reads nearly all C.
  cpp: ['.cc', '.cpp', '.cxx', '.h', '.hh', '.hpp', '.hxx'],
  bash: ['.sh', '.bash'],
} as const satisfies Record<string, readonly string[]>;

export type Language = keyof typeof EXTENSIONS;

const LANGUAGES = new Map<string, Language>(
  Object.entries(EXTENSIONS).flatMap(([language, extensions]) =>
    extensions.map((ending) => [ending, language as Language] as const),
  ),
);

/** JavaScript, TypeScript, and the components that hold them. */
export const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte)$/;

/** A file of markup with scripts in it. */
export function isComponent(path: string): boolean {
  return /\.(vue|svelte)$/i.test(path);
}

/** By the name alone: a component's script may turn out to be TypeScript. */
export function languageOf(path: string): Language | undefined {
  return LANGUAGES.get(extname(path).toLowerCase());
}

const TEST_PATH =
  /(^|\/)(tests?|specs?|__tests__|testdata|fixtures|e2e)\/|(^|\/)(test_[^/]*|conftest\.py)$|[._-](test|spec)s?\.\w+$|[a-z]Tests?\.\w+$/;

export function isTestPath(path: string): boolean {
  return TEST_PATH.test(path);
}

const WITHOUT_GRAMMAR = /\.(scala|groovy|swift|dart|lua)$/i;

/** Source code, as opposed to prose, data and configuration. Shell is like the last: its strings need no quotes. */
export function isProgram(path: string): boolean {
  const language = languageOf(path);
  return language ? language !== 'bash' : WITHOUT_GRAMMAR.test(path);
}
