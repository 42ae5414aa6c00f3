export type Lookup = (name: string) => string | undefined;

const CAPTURE = /(?<!\\)\$([A-Za-z]\w*)/g;
const CASELESS = '(?i)';

// Only the rules' own expressions are kept; those that quote reviewed code would pile up without end.
const compiled = new Map<string, RegExp>();

/** A rule's regular expression: `.` spans lines, and a leading `(?i)` ignores case. */
export function expression(source: string): RegExp {
  const regex = compiled.get(source) ?? compile(source);
  compiled.set(source, regex);
  return regex;
}

/** Matches a callee that ends in `source`, from the start of a word. */
export function calleeExpression(source: string): RegExp {
  return expression(`(?<![\\w$])(?:${source})$`);
}

/** Like `expression`, with each `$NAME` standing for that capture's text as a whole word. */
export function expressionWith(source: string, lookup: Lookup): RegExp {
  const filled = source.replace(CAPTURE, (_whole, name: string) => wholeWord(lookup(name)));
  return filled === source ? expression(source) : compile(filled);
}

export function fill(template: string, lookup: Lookup): string {
  return template.replace(CAPTURE, (whole, name: string) => lookup(name) ?? whole);
}

function wholeWord(text: string | undefined): string {
  if (!text) return '(?!)';
  const escaped = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return `(?:${/^\w/.test(text) ? '(?<![\\w$])' : ''}${escaped}${/\w$/.test(text) ? '(?![\\w$])' : ''})`;
}

function compile(source: string): RegExp {
  return source.startsWith(CASELESS) ? new RegExp(source.slice(CASELESS.length), 'dis') : new RegExp(source, 'ds');
}
