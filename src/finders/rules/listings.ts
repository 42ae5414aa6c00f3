/** How a markup opens a listing, and how that one is closed. */
interface Listing {
  opens: RegExp;
  closes: (opening: RegExpExecArray) => RegExp;
  /** Tried on the line before. */
  after?: (previous: string, opening: string) => boolean;
}

const BLANK = /^\s*$/;
const FENCE: Listing = {
  opens: /^\s*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?!.*`)|~{3,})/,
  closes: ([, fence = '']) => new RegExp(`^\\s*${fence}+\\s*$`),
};
const ELEMENT: Listing = {
  opens:
    /(?<!`)<(pre|code|xmp|samp|textarea|listing|programlisting|screen|literallayout|codeblock|syntaxhighlight|source|nowiki|verbatim|file)(?:\s[^>]*)?(?<!\/)>(?!.*<\/\1>)/i,
  closes: ([, name]) => new RegExp(`</${name}>`, 'i'),
};
const CDATA: Listing = { opens: /<!\[CDATA\[(?!.*\]\]>)/, closes: () => /\]\]>/ };
const SHORTCODE: Listing = {
  opens: /^\s*\{(?:%-?|\{[<%])\s*(highlight|codeblock|code)\b/,
  closes: ([, name]) => new RegExp(`(end|/\\s*)${name}\\b`),
};
const DELIMITED: Listing = {
  opens: /^(-{4,}|\.{4,}|\+{4,})\s*$/,
  closes: ([, rule = '']) => new RegExp(`^[${rule[0]}]{${rule.length}}\\s*$`),
  // A rule as long as the words above it underlines a heading.
  after: (previous, opening) => !/^\w/.test(previous) || Math.abs(previous.length - opening.length) > 1,
};
const STYLE = /^\[(source|listing|literal)\b/;
const STYLED: Listing = {
  opens: /^(-{2,}|\.{4,})\s*$|^[^.[\s]/,
  closes: ([, rule]) => (rule ? new RegExp(`^[${rule[0]}]{${rule.length}}\\s*$`) : BLANK),
  after: (previous) => STYLE.test(previous),
};
const ORG: Listing = {
  opens: /^\s*#\+begin_(src|example|export)\b/i,
  closes: ([, name]) => new RegExp(`^\\s*#\\+end_${name}`, 'i'),
};
const LATEX: Listing = {
  opens: /^[^%]*\\begin\{(\w*(?:verbatim|listing|minted|alltt|code)\w*)\*?\}/i,
  closes: ([, name]) => new RegExp(`\\\\end\\{${name}\\*?\\}`),
};
const TEXTILE: Listing = {
  opens: /^(?:bc|pre)(?:[({[][^\s]*[)}\]])?\.(\.)?(?:\s|$)/,
  closes: ([, extended]) => (extended ? /^(p|h[1-6]|bq)(\(\S*\))?\.\s/ : BLANK),
};
const MACRO: Listing = {
  opens: /^\{(code|noformat)(:[^}]*)?\}\s*$/,
  closes: ([, name]) => new RegExp(`\\{${name}\\}`),
};
const BRACES: Listing = { opens: /^\s*\{\{\{(?!.*\}\}\})/, closes: () => /\}\}\}/ };
const TEXINFO: Listing = {
  opens: /^@((?:small)?example|verbatim|lisp)\b/,
  closes: ([, name]) => new RegExp(`^@end ${name}`),
};
const ROFF: Listing = { opens: /^\.(nf|EX|Bd|Vb)\b/, closes: () => /^\.(fi|EE|Ed|Ve)\b/ };
const POD: Listing = { opens: /^=begin (\w+)/, closes: ([, name]) => new RegExp(`^=end ${name}`) };
const DOXYGEN: Listing = { opens: /^\s*[@\\](code|verbatim)\b/, closes: ([, name]) => new RegExp(`[@\\\\]end${name}`) };

// Listings that are made by indenting, as all of reStructuredText's are, need no entry: git's markers open their line.
const MARKUPS: [RegExp, Listing[]][] = [
  [/\.(md|mdx|mdc|markdown|mdown|mkdn?|mdwn|mdoc|[rq]md|livemd|typ|gmi|dj)$/i, [FENCE, ELEMENT, SHORTCODE]],
  [/\.(adoc|asciidoc|asc|ad)$/i, [STYLED, DELIMITED, FENCE]],
  [/\.org$/i, [ORG]],
  [/\.(tex|ltx|latex|rnw)$/i, [LATEX]],
  [/\.(x?html?|xml|dbk|docbook|sgml|dita|erb|njk|liquid|hbs|jsp|vue|svelte|astro)$/i, [ELEMENT, CDATA, SHORTCODE]],
  [/\.textile$/i, [TEXTILE, ELEMENT]],
  [/\.(wiki|mediawiki|wikitext|mw|creole|moin|dokuwiki|confluence|jira)$/i, [ELEMENT, BRACES, MACRO]],
  [/\.(texi|texinfo|txi)$/i, [TEXINFO]],
  [/\.([1-9]|man|roff|ms)$/i, [ROFF]],
  [/\.(pod6?|rakudoc)$/i, [POD]],
  [/\.dox$/i, [DOXYGEN]],
  [/\.te?xt$|(^|\/)[A-Z]+$/, [STYLED, { ...FENCE, opens: /^\s*(`{3,})(?!.*`)/ }, ELEMENT, BRACES, MACRO]],
];

/** The indexes of a document's lines that stand in a listing. One that is never closed counts only if `partial`. */
export function listedLines(path: string, lines: readonly string[], partial: boolean): Set<number> {
  const listings = MARKUPS.find(([name]) => name.test(path.replace(/\.(in|j2|tmpl)$/, '')))?.[1] ?? [];
  const listed = new Set<number>();
  const unclosed = new Set<string>();
  for (let index = 0; index < lines.length; index++) {
    const closer = closerOf(listings, lines[index] ?? '', lines[index - 1] ?? '');
    if (!closer || unclosed.has(closer.source)) continue;
    let end = index + 1;
    while (end < lines.length && !closer.test(lines[end] ?? '')) end++;
    const mayEndWithFile = partial || closer === BLANK || listings.includes(TEXTILE);
    if (end === lines.length && !mayEndWithFile) unclosed.add(closer.source);
    else for (; index < end; index++) listed.add(index);
  }
  return listed;
}

function closerOf(listings: readonly Listing[], line: string, previous: string): RegExp | undefined {
  for (const { opens, closes, after } of listings) {
    const opening = opens.exec(line);
    if (opening && (after?.(previous, line) ?? true)) return closes(opening);
  }
  return undefined;
}
