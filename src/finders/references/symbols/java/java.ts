import { posix } from 'node:path';
import { firstLine } from '../../../../code/syntax/parse.js';
import type { NamedLanguage } from '../flaw.js';
import { Classes } from './classes.js';
import { memberFlaws } from './members.js';
import { typeFlaws } from './types.js';

export const java: NamedLanguage = {
  endings: /\.java$/,
  reader(modules) {
    const classes = new Classes(modules);
    return {
      async declarations(path) {
        const file = await classes.file(path);
        const hasAccessors = file?.text.includes('lombok');
        const imported = (await modules.imports(path)).filter(
          ({ name, specifier }) => /^[A-Z]/.test(name ?? '') && !/[A-Z]/.test(specifier),
        );
        return [
          ...imported.map(({ name = '', line }) => ({ name, line, shape: 'import' })),
          ...(file?.classes ?? []).flatMap(({ name, node, members }) => [
            { name, line: firstLine(node.field('name') ?? node), shape: 'class' },
            // When an override goes, the inherited method is still there.
            ...members.filter(({ isOverride }) => !isOverride),
            ...members
              .filter(({ sort }) => hasAccessors && sort === 'field')
              .map((field) => ({ ...field, name: `get${field.name.replace(/^./, (first) => first.toUpperCase())}` })),
          ]),
        ];
      },
      async flaws(path, isWanted) {
        const file = await classes.file(path);
        return file
          ? [...(await typeFlaws(file, isWanted, classes)), ...(await memberFlaws(file, isWanted, classes))]
          : [];
      },
    };
  },
  mayReach: (_path, text, home) => text.includes(posix.parse(home).name),
};
