import { readFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import type { ProgramFile } from '../problem.js';
import ts from './compiler.cjs';

const OPTIONS: ts.CompilerOptions = {
  allowJs: true,
  checkJs: true,
  noEmit: true,
  strictNullChecks: true,
  // Without it, the compiler takes any member of an object or module in JavaScript for granted.
  noImplicitAny: true,
  experimentalDecorators: true,
  esModuleInterop: true,
  jsx: ts.JsxEmit.Preserve,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.es2022.d.ts'],
  types: [],
};
const PROJECT = '/project/';
const LIBRARIES = '/lib';

export function fileNameOf({ path, script }: ProgramFile): string {
  return PROJECT + path + (script ? `.component.${script.isTyped ? 'ts' : 'js'}` : '');
}

/** Undefined for the compiler's own libraries. */
export function pathOf({ fileName }: ts.SourceFile): string | undefined {
  return fileName.startsWith(PROJECT)
    ? fileName.slice(PROJECT.length).replace(/(?<=\.(vue|svelte))\.component\.[jt]s$/, '')
    : undefined;
}

/** The compiler sees these files and its own libraries, and never the disk or the project's configuration. */
export function compile(files: readonly ProgramFile[]): ts.Program {
  const byName = new Map(files.map((file) => [fileNameOf(file), file]));
  const libraries = dirname(ts.getDefaultLibFilePath(OPTIONS));
  const readFile = (name: string): string | undefined => {
    const file = byName.get(name);
    if (file) return file.script?.text ?? file.text;
    const isLibrary = /^\/lib\/lib\.(es|decorators)[\w.]*\.d\.ts$/.test(name);
    return isLibrary ? readFileSync(`${libraries}/${posix.basename(name)}`, 'utf8') : undefined;
  };
  const host: ts.CompilerHost = {
    // Types in comments go stale, as nothing checks them.
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    readFile,
    fileExists: (name) => byName.has(name),
    getSourceFile(name, options) {
      const text = readFile(name);
      return text === undefined ? undefined : ts.createSourceFile(name, text, options, true);
    },
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => {
        const resolvedFileName = PROJECT + byName.get(from)?.imports[text];
        const extension = /(\.d)?\.\w+$/.exec(resolvedFileName)?.[0] ?? '';
        return { resolvedModule: byName.has(resolvedFileName) ? { resolvedFileName, extension } : undefined };
      }),
    getDefaultLibLocation: () => LIBRARIES,
    getDefaultLibFileName: () => `${LIBRARIES}/lib.es2022.d.ts`,
    getCurrentDirectory: () => PROJECT,
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
    writeFile: () => undefined,
  };
  return ts.createProgram([...byName.keys()], OPTIONS, host);
}
