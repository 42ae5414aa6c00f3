import { isAlias, isMap, isScalar, LineCounter, parseAllDocuments, visit, type YAMLError } from 'yaml';
import type { Fault } from './problem.js';

export function readYamlFaults(text: string): Fault[] {
  const lineCounter = new LineCounter();
  const lineOf = (offset: number = 0): number => lineCounter.linePos(offset).line;
  const documents = parseAllDocuments(text, { lineCounter, uniqueKeys: false, prettyErrors: false });
  const [error] = documents.flatMap(({ errors }) => errors).sort((a, b) => a.pos[0] - b.pos[0]);
  if (error) return isTolerated(error, text) ? [] : [{ line: lineOf(error.pos[0]), reason: error.message }];

  const faults: Fault[] = [];
  const anchors = new Set<string>();
  for (const document of documents) {
    visit(document, {
      Node(_, node) {
        if (isAlias(node) && !anchors.has(node.source))
          faults.push({ line: lineOf(node.range?.[0]), reason: `no anchor \`&${node.source}\` comes before it` });
        if (node.anchor) anchors.add(node.anchor);
        if (!isMap(node)) return;
        const seen = new Map<unknown, { line: number; value: unknown }>();
        for (const { key, value } of node.items) {
          if (!isScalar(key) || key.source === '<<') continue;
          const first = seen.get(key.value);
          const line = lineOf(key.range?.[0]);
          const isSame = isScalar(value) && isScalar(first?.value) && first.value.value === value.value;
          if (first) faults.push({ line, key: String(key.value), firstLine: first.line, isSame });
          seen.set(key.value, { line, value });
        }
      },
    });
  }
  return faults;
}

/** Against the specification, yet read by libyaml and its ports, which most tools use. */
function isTolerated({ code, message, pos: [offset] }: YAMLError, text: string): boolean {
  if (['TAG_RESOLVE_FAILED', 'BAD_DIRECTIVE', 'BAD_COLLECTION_TYPE'].includes(code)) return true;
  if (message.startsWith('Comments must be separated')) return true;
  // A quoted text or a bracket that does close, on a line that is not indented enough.
  const quote = /^Missing closing (["'])/.exec(message)?.[1];
  if (quote) {
    const rest = text.slice(offset).replace(quote === '"' ? /\\./gs : /''/g, '');
    return rest.includes(quote) && /^[ \t]*([,\]}#\r\n]|$)/.test(rest.slice(rest.indexOf(quote) + 1));
  }
  const count = (brackets: RegExp): number => text.match(brackets)?.length ?? 0;
  return message.includes('sufficiently indented') && count(/[[{]/g) === count(/[\]}]/g);
}
