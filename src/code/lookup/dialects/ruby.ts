import { posix } from 'node:path';
import { absent, beside, type Dialect, found, HASH_NOISE, matches, UNKNOWN } from '../dialect.js';
import { foldersAbove } from '../files.js';

export const ruby: Dialect = {
  endings: /\.(rb|rake)$/,
  noise: HASH_NOISE,
  hasImplicitThis: true,
  imports: (code) =>
    matches(code, /^[ \t]*require(?<relative>_relative)?[ (]+['"](?<path>[^'"#]+)['"]/gm).map(
      ([{ relative, path }, line]) => ({
        specifier: `${relative ? './' : ''}${path}`,
        line,
        name: '*',
        imported: '*',
      }),
    ),
  async resolve({ specifier }, from, files) {
    const file = specifier.replace(/(\.rb)?$/, '.rb');
    if (file.startsWith('./'))
      return found(await files.first([beside(from, file)])) ?? absent(beside(from, file), files);
    const folders = (await files.isWhole()) ? foldersAbove(from) : [];
    return found(await files.first(folders.map((folder) => posix.join(folder, 'lib', file)))) ?? UNKNOWN;
  },
  /** Rails loads `OrderLine` from `order_line.rb`, in a folder directly under `app`. */
  async peers(name, _from, files) {
    const file = `${name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase()}.rb`;
    const paths = /^[A-Z]/.test(name) ? await files.named(file) : [];
    return paths.filter((path) => /(^|\/)app\/\w+\/(concerns\/)?\w+\.rb$/.test(path));
  },
};
