import type { SourceFile } from '../../../code/source-file.js';
import { firstLine, lastLine } from '../../../code/syntax/parse.js';
import { addedIn, removedIn } from '../../anchors.js';
import type { Module } from './site.js';

/**
 * Pyright's time goes into the bodies of functions. Those that the change cannot have broken are cut down to the
 * attributes that they set and a result of unknown type. Every other line keeps its number.
 */
export function slimmed(module: Module, file: SourceFile | undefined, names: readonly string[]): string {
  const lines = [...module.lines];
  const matters = new RegExp(String.raw`\b(${['global', 'def __init__', ...names].join('|')})\b`);
  const kind = 'function_definition';
  for (const node of module.root().findAll({ rule: { kind, not: { inside: { kind, stopBy: 'end' } } } })) {
    const body = node.field('body');
    const span = { start: firstLine(node), end: lastLine(node) + 1 };
    if (!body || matters.test(node.text()) || addedIn(file, span) || removedIn(file, /\S/, span)) continue;
    const [start, end] = [firstLine(body), lastLine(body)];
    const indent = lines[start - 1]?.slice(0, body.range().start.column) ?? '';
    if (!/^\s+$/.test(indent)) continue;
    const any = ['assignment', 'for_statement'].map((each) => ({ kind: each }));
    const targets = [
      ...body.findAll({ rule: { any } }).map((each) => each.field('left')?.text()),
      ...body.findAll({ rule: { kind: 'as_pattern_target' } }).map((each) => each.text()),
    ];
    const sets = [...new Set(targets.join(' ').match(/\b(self|cls)\.\w+(?![\w.[(])/g))];
    lines.fill('', start, end);
    lines[start - 1] = `${indent}${sets.map((target) => `${target} = _unknown; `).join('')}return _unknown`;
  }
  return `${lines.join('\n')}\n`;
}
