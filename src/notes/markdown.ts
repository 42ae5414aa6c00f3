// GitLab runs a line such as "/merge" with the bot's rights, notifies every "@name" and loads every image.
// So all text that is not our own enters a note through this file.

const INVISIBLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]+/gu;
/** What GitLab turns into a mention, a reference or a link. */
const REFERENCE = /@|[#!%&~$^*]["\w]|:\/\/|www\.|\b[0-9a-f]{7,}\b|\[\w+:/i;
const QUICK_ACTION = /^\/(?=\w)/gm;

function oneLine(text: string): string {
  return text.toWellFormed().replace(INVISIBLE, ' ').trim();
}

function longerFence(text: string, atLeast: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(atLeast, longest + 1));
}

/** A code span, inside which GitLab acts on nothing. */
export function code(text: string): string {
  const content = oneLine(text) || ' ';
  const fence = longerFence(content, 1);
  const padding = content.includes('`') ? ' ' : '';
  return fence + padding + content + padding + fence;
}

/** Untrusted text as one line of prose. Its code spans are kept; all other markup is made plain. */
export function prose(text: string): string {
  const pieces = oneLine(text).match(/``.+?``|`[^`]+`|[^\s`]+|\s+|`/g) ?? [];
  let result = '';
  for (const piece of pieces) {
    const quoted = /^``(.+)``$|^`(.+)`$/.exec(piece);
    if (quoted || REFERENCE.test(piece)) {
      // Two spans that touch would read as one fence.
      result += (result.endsWith('`') ? ' ' : '') + code(quoted?.[1] ?? quoted?.[2] ?? piece);
    } else {
      result += piece
        .replace(/[\\[\]*~|!#$&{]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
        .replaceAll('<', '&lt;')
        .replaceAll('>', '&gt;')
        .replace('`', "'");
    }
  }
  return result.replace(/^[/+=-]/, '\\$&');
}

const MAX_SUGGESTION_LINES = 100;

/** A one-click fix for a line and the `extraLines` after it. Undefined for code that `noteBody` would have to alter. */
export function suggestion(lines: readonly string[], extraLines: number): string | undefined {
  const content = lines.map((line) => `${line}\n`).join('');
  if (extraLines > MAX_SUGGESTION_LINES || content.search(QUICK_ACTION) >= 0 || /[\r\0]/.test(content))
    return undefined;
  const fence = longerFence(content, 3);
  return `${fence}suggestion:-0+${extraLines}\n${content}${fence}`;
}

export function link(label: string, url: string): string {
  return `[${label}](${url.replace(/[\s()<>\\`]/g, (char) => `%${char.charCodeAt(0).toString(16).padStart(2, '0')}`)})`;
}

/** Of cells that are safe already. A bar would end its cell even inside a code span, and the rest would be live text. */
export function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replace(/\|/g, '¦')).join(' | ')} |`)
    .join('\n');
}

/** Joins the blocks of a note. As a last guard, no line of it can be a quick action, whatever surrounds it. */
export function noteBody(blocks: readonly (string | undefined | false)[]): string {
  return blocks.filter(Boolean).join('\n\n').replaceAll('\r', '').replace(QUICK_ACTION, '\\/');
}
