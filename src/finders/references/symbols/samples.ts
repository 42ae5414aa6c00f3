import type { SourceFile } from '../../../code/source-file.js';
import type { Subject } from '../../finder.js';

const IS_SAMPLE = /(^|\/)(_*(test)?_?fixtures?_*|testdata|test[-_]data|templates?|stubs|snippets|resources|itests)\//i;

/** Such a file is data for a test or a generator, and need not compile. */
export function isSample(path: string): boolean {
  return IS_SAMPLE.test(
    path
      .replace(/(\/src\/\w+\/(java|kotlin)\/).*/, '$1')
      .replace(/\/(templates?|resources)\/(?=.*\.(go|[jt]sx?|vue|php|cs)$)/i, '/'),
  );
}

export function touched({ files, deleted }: Subject): SourceFile[] {
  return [...files, ...deleted].filter(({ path }) => !isSample(path));
}
