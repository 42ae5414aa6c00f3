import { disarm } from './control-tokens.js';
import type { Gap } from './model.js';

export interface FillFamily {
  name: RegExp;
  prefix: string;
  suffix: string;
  middle: string;
  /** Starts a file, followed by its path. */
  file?: string;
  /** The path of the file being filled counts as part of its prefix. */
  pathInPrefix?: boolean;
}

// No server tells these markers. A wrong guess gives plausible nonsense, so other families are refused.
const FAMILIES: readonly FillFamily[] = [
  {
    name: /qwen-?(2[._]5|3)[-_ ]?coder/i,
    prefix: '<|fim_prefix|>',
    suffix: '<|fim_suffix|>',
    middle: '<|fim_middle|>',
    file: '<|file_sep|>',
  },
  {
    name: /starcoder2/i,
    prefix: '<fim_prefix>',
    suffix: '<fim_suffix>',
    middle: '<fim_middle>',
    file: '<file_sep>',
    pathInPrefix: true,
  },
  { name: /deepseek-coder/i, prefix: '<｜fim▁begin｜>', suffix: '<｜fim▁hole｜>', middle: '<｜fim▁end｜>' },
];

export function findFillFamily(names: string[]): FillFamily | undefined {
  return FAMILIES.find((family) => names.some((name) => family.name.test(name)));
}

/** What changes least comes first and `written` last, since the server reuses only an identical start. */
export function fillPrompt(family: FillFamily, gap: Gap): string {
  const hole = disarm(gap.prefix) + family.suffix + disarm(gap.suffix) + family.middle + disarm(gap.written);
  if (!family.file) return family.prefix + hole;

  const related = gap.related.map(({ path, text }) => family.file + pathLine(path) + asLines(disarm(text)));
  const start = family.pathInPrefix ? family.prefix + pathLine(gap.path) : pathLine(gap.path) + family.prefix;
  return related.join('') + family.file + start + hole;
}

function pathLine(path: string): string {
  return `${disarm(path).replace(/[\r\n]/g, ' ')}\n`;
}

function asLines(text: string): string {
  return text.endsWith('\n') ? text : `${text}\n`;
}
