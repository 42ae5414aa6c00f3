import { posix } from 'node:path';
import { parse as parseToml, TomlError } from 'smol-toml';
import { isStrictJson, readJsonFaults } from './json-faults.js';
import type { Fault, Inspector, Problem } from './problem.js';
import { isSample, type Tree } from './tree.js';
import { readYamlFaults } from './yaml-faults.js';

const MAX_READERS = 20;
const FORMAT = /\.(jsonc?|ya?ml|toml)$/;
/** Lines that belong to a template engine, or to a merge conflict, which a rule reports. */
const FOREIGN_LINE = /^\s*(- )?(\{\{|\{%|<%|%\{|#(if|foreach|set)\b|<#|<{7} )/m;
const PLACEHOLDER = /(?<!\$)\{\{|\{%|<%|\$\{(?!\{)|[:=]\s*(\$\w|@[\w.-]+@|%\w+%|__\w+__|<[\w -]+>)/;
const TEMPLATE_PATH = /(^|[/.])(templates?|tmpl|tpl|j2)[/.]|\{\{/i;

export const syntax: Inspector = {
  name: 'JSON, YAML and TOML',
  kinds: ['unparsable-config', 'duplicate-config-key'],
  filesAtRisk: (changed) =>
    changed
      .filter(({ path, status }) => status !== 'deleted' && FORMAT.test(path) && !isSample(path))
      .map(({ path }) => path),
  async inspect(path, tree) {
    const text = await tree.read(path);
    if (!text?.trim()) return [];
    const format = posix.extname(path).slice(1).replace('yml', 'yaml').replace('jsonc', 'json').toUpperCase();
    const faults =
      format === 'JSON' ? readJsonFaults(path, text) : format === 'YAML' ? readYamlFaults(text) : readTomlFaults(text);
    if (faults.length === 0) return [];
    const lines = text.split('\n');
    const isTemplate = (fault: Fault): boolean =>
      FOREIGN_LINE.test(text) ||
      (TEMPLATE_PATH.test(path) && PLACEHOLDER.test(text)) ||
      ('reason' in fault && PLACEHOLDER.test((lines[fault.line - 1] ?? '').replace(/"[^"]*"/g, '""')));
    return faults.map((fault) => ({
      ...problemOf(fault, path, format),
      confirm: async () =>
        !isTemplate(fault) && !(format === 'JSON' && 'reason' in fault && (await hasLenientReader(path, tree))),
    }));
  },
};

/** Code that names the file also names a parser of a wider dialect. */
async function hasLenientReader(path: string, tree: Tree): Promise<boolean> {
  if (isStrictJson(path)) return false;
  for (const holder of (await tree.repository.search(posix.basename(path))).slice(0, MAX_READERS))
    if (/\b(json5|hjson|commentjson|jsonc-parser)\b/i.test((await tree.read(holder)) ?? '')) return true;
  return false;
}

function readTomlFaults(text: string): Fault[] {
  try {
    parseToml(text, { integersAsBigInt: true });
    return [];
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return [{ line: error.line, reason: error.message.replace(/^Invalid TOML document: |\n.*/gs, '') }];
  }
}

function problemOf(fault: Fault, path: string, format: string): Problem {
  const at = { path, line: fault.line };
  if ('reason' in fault)
    return {
      at,
      kind: 'unparsable-config',
      name: '',
      isNearby: true,
      title: `This file is not valid ${format}`,
      explanation: `Parsing stops at line ${at.line}: ${fault.reason.replace(/\.$/, '')}. Whatever loads the file fails.`,
      advice: `Correct the syntax at or just before line ${at.line}.`,
    };
  const { key, firstLine, isSame } = fault;
  return {
    at,
    other: { path, line: firstLine },
    kind: 'duplicate-config-key',
    name: key,
    isNearby: true,
    isMinor: isSame,
    title: `The key \`${key}\` is set twice`,
    explanation: `Lines ${firstLine} and ${at.line} both set \`${key}\` in one mapping. ${
      isSame ? 'Strict parsers refuse the file.' : 'A parser drops the first value, or refuses the file.'
    }`,
    advice: 'Merge the two entries, or rename one.',
  };
}
