/** A code fence or GitLab's `>>>` quote, also as the first thing in a list item. */
const FENCE = /^(\s*(?:(?:[-*+]|\d{1,9}[.)])\s+)?)(`{3,}|~{3,}|>{3,})(.*)$/s;
const HTML_OPENER = /`[^`]*`|<!--|<(pre|code|blockquote)(?=[\s>]|$)/gi;
const INDENTED_CODE = /^( {4}| {0,3}\t)/;

/** With their indexes. Text that is quoted, shown as code or hidden is not its author speaking. */
export function* spokenLines(lines: readonly string[]): Generator<[number, string]> {
  let openFence: Fence | undefined;
  let awaitedHtml: string | undefined;
  for (const [index, line] of lines.entries()) {
    if (openFence) {
      if (closes(openFence, fenceOn(line))) openFence = undefined;
      continue;
    }
    if (!awaitedHtml) {
      openFence = fenceOn(line);
      // Whatever a `>` line opens ends with the quote.
      if (openFence || /^\s*>/.test(line)) continue;
      if (!INDENTED_CODE.test(line)) yield [index, line];
    }
    awaitedHtml = htmlLeftOpen(line, awaitedHtml);
  }
}

interface Fence {
  indent: number;
  marks: string;
  isBare: boolean;
}

function fenceOn(line: string): Fence | undefined {
  const [, lead = '', marks, rest = ''] = FENCE.exec(line) ?? [];
  if (!marks) return undefined;
  const isInlineCode = marks.startsWith('`') && rest.includes('`');
  const isNestedQuote = marks.startsWith('>') && rest.trim() !== '';
  if (isInlineCode || isNestedQuote) return undefined;
  return { indent: lead.length, marks, isBare: (lead + rest).trim() === '' };
}

function closes(open: Fence, fence: Fence | undefined): boolean {
  return fence?.isBare === true && fence.marks.startsWith(open.marks) && fence.indent < open.indent + 4;
}

/** The closing text still awaited at the end of the line, given the one awaited at its start. */
function htmlLeftOpen(line: string, awaitedBefore: string | undefined): string | undefined {
  const text = line.toLowerCase();
  const openers = new RegExp(HTML_OPENER);
  let awaited = awaitedBefore;
  for (;;) {
    if (awaited) {
      const end = text.indexOf(awaited, openers.lastIndex);
      if (end < 0) return awaited;
      openers.lastIndex = end + awaited.length;
    }
    const [opener, tag] = openers.exec(text) ?? [];
    if (!opener) return undefined;
    // A tag inside backticks is only being talked about.
    if (opener.startsWith('`')) awaited = undefined;
    else awaited = tag ? `</${tag}>` : '-->';
  }
}
