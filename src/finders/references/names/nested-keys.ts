import { isAlias, isMap, isScalar, parseDocument } from 'yaml';
import { weakly } from '../../../code/lookup/files.js';
import type { Declaration } from './family.js';
import { matchesIn, namedAt, type Text } from './text.js';

export interface Key extends Declaration {
  parents: number[];
  /** Its value is made elsewhere, and may hold any key. */
  isOpen?: boolean;
}

/** Every key of a properties file, of YAML, or of the literals in JSON, JavaScript or PHP, by its dotted path. */
export const keysIn = weakly((text: Text): Key[] => {
  if (/\.ya?ml$/.test(text.path)) return yamlKeys(text);
  if (!text.path.endsWith('.properties')) return literalKeys(text);
  return matchesIn(text, /^[ \t]*(?<name>[\w.%[\]-]+)[ \t]*[=:]/gm).map(({ name, start }) => keyAt(text, start, name));
});

function keyAt(text: Text, offset: number, word: string, parent?: Key): Key {
  const name = parent ? `${parent.name}.${word}` : word;
  return { ...namedAt(text, offset, name), word, parents: parent ? [parent.line, ...parent.parents] : [] };
}

function yamlKeys(text: Text): Key[] {
  const keysOf = (node: unknown, offset: number, parent?: Key): Key[] =>
    (isMap(node) ? node.items : []).flatMap(({ key, value }) => {
      if (!isScalar(key)) return [];
      if (key.source === '<<' && parent) parent.isOpen = true;
      const own = { ...keyAt(text, offset + (key.range?.[0] ?? 0), key.source ?? '', parent), isOpen: isAlias(value) };
      return [own, ...keysOf(value, offset, own)];
    });
  let offset = 0;
  return text.code.split(/^(?=---)/m).flatMap((part) => {
    offset += part.length;
    return keysOf(parseDocument(part, { uniqueKeys: false }).contents, offset - part.length);
  });
}

const TOKEN =
  /(?<word>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|[\w$]+)(?<colon>\s*(?::|=>)\s*)?|[{}[\]]|\.\.\./g;

function literalKeys(text: Text): Key[] {
  const keys: Key[] = [];
  const open: (Key | undefined)[] = [];
  let valueAt = -1;
  for (const { 0: token, index, groups } of text.code.matchAll(TOKEN)) {
    const parent = open.at(-1);
    const owner = index === valueAt ? keys.at(-1) : undefined;
    if (token === '{' || token === '[') open.push(owner ?? parent);
    else if (token === '}' || token === ']') open.pop();
    else if (token === '...' && parent) parent.isOpen = true;
    else if (owner) owner.isOpen = /^[a-z_$]/i.test(token);
    else if (groups?.word && groups.colon) {
      keys.push(keyAt(text, index, groups.word.replace(/^["'`]|["'`]$|\\(?=['"])/g, ''), parent));
      valueAt = index + token.length;
    }
  }
  return keys;
}
