import { decodeBase64 } from './encodings.js';
import { type Hit, type Setting, spanAt } from './hit.js';
import { isVariable, looksRandom } from './randomness.js';

const KEY_KINDS =
  'api|app|access|secret|private|auth|signing|encryption|master|account|subscription|client|service|hmac|jwt';
const NAME = new RegExp(
  `(pass(?:w(?:or)?d|phrase)?|pwd|identified by)|(?:${KEY_KINDS})[_.-]?key|secret|token|credentials?|auth(?:orization)?|bearer`,
  'gi',
);
// A value that holds another name is judged from there, and not once for each name before it.
const NESTED_NAME = new RegExp(`(?:${NAME.source})[=:].`, 'i');
const SUFFIX = /(?:[_.-]?(?:base|value|prod|production|live|staging|b64|base64|hex|\d{1,2})){0,2}(?![\w-])/.source;
/** What may stand between a name and its value. */
const LINKS = [
  // A name in an attribute, or in the list of a container's variables.
  /["']?,?\s{1,40}["']?value["']?\s?[:=]\s?/,
  // An assignment, with or without a type.
  /(?:\??: ?[\w&<>[\]?]{1,20}| string|\[\d*\])[ \t]{1,9}=\s{0,40}/,
  /["']?\]?[ \t]{0,40}(?::=|=>|\?=|:-|={1,3}|:)[ \t]{0,40}(?:\r?\n\s{0,40}(?=["']))?/,
  // A fallback, a second argument or the argument of a setter.
  /["']?[)\]]? ?(?:\|\||\?\?|\?:|or) ?(?=["'])|["'], ?(?=["'])|\((?=["'])/,
  />(?:<!\[CDATA\[)?|[ \t]{1,9}/,
];
const QUOTED = /[bru@]?(?<quote>["'`])(?:(?:Bearer|Basic|Token) )?(?<quoted>(?:\\\S|[^\s\\]){1,1024}?)\k<quote>/.source;
const BARE = /(?:(?:Bearer|Basic|Token) )?(?<bare>[^\s"'`<>\\]{1,1025})/.source;
const VALUE = new RegExp(
  `${SUFFIX}(?<link>${LINKS.map(({ source }) => source).join('|')})(?:${QUOTED}|${BARE})`,
  'diy',
);

// Names of what is handed out freely, or is no credential.
const HARMLESS_NAMES = [
  /\b(?:public|publishable|hashed|encrypted|example|sample|fake|dummy|mock|test|bypass|compass)\b/,
  /\b(?:page|next|continuation|sync|cursor|csrf|xsrf|verification) ?token$/,
  /\b(?:share|algolia search|mixpanel|posthog|amplitude) (?:\w+ )?(?:token|key)$/,
];
const PATH = /^[.~]{0,2}\/[a-z.]+\//;
// A hash, a ciphertext, an address, a file, or a key that is meant for browsers.
const HARMLESS_VALUE =
  /^(?:\$\w[\w-]*\$|\{\w+\}|ENC[([]|(?:pbkdf2|scrypt|argon2|sha\d|md5|vault|arn|urn|encrypted)[\w-]*[:$-]|0x[\da-f]{40}$|pk[_.]|phc_|pub[\da-f]{32})|:\/\/|@[\w-]+\.[a-z]{2,}|\.[a-z]{2,4}$/i;
// Terminal colours, or the code between two strings, as in `'token='+next(a)+'&'`.
const NO_LITERAL = /\\(?:0?33|x1b|u001b|e)\[|\p{Cc}|^([+.,]).*\1$|^[,;)\]}].*[,:=([]$/iu;
const EXPRESSION = /^[\w$.:@!*&-]+[([].*[)\]]|^[A-Za-z_$]\w*(?:(?:\.|::|\?\.)[A-Za-z_]\w*)+$|^[*&!]\w+$/;
const MIN_PASSWORD_LENGTH = 12;
const MIN_KEY_LENGTH = 16;
// Longer ones are ciphertexts, such as those of a sealed secret.
const MAX_LENGTH = 256;

/** Literals that are given to a name such as `password`. */
export function findNamedValues(text: string, setting: Setting): Hit[] {
  const hits: Hit[] = [];
  for (const { 0: keyword, 1: password, index } of text.matchAll(NAME)) {
    if (index < (hits.at(-1)?.end ?? 0)) continue;
    const before = text.slice(Math.max(0, index - 40), index);
    const literal = literalAfter(text, index + keyword.length, before, setting);
    if (!literal || [NESTED_NAME, HARMLESS_VALUE, PATH, NO_LITERAL].some((form) => form.test(literal.value))) continue;
    const name = before.slice(before.search(/[\w.-]*$/)) + keyword;
    // `Basic` and Kubernetes both hold their values in base64.
    const plain =
      decodeBase64(literal.value)
        ?.trim()
        .replace(/^[\w.@-]+:(?=\S+$)/, '') ?? literal.value;
    const random = plain.length >= (password ? MIN_PASSWORD_LENGTH : MIN_KEY_LENGTH) && looksRandom(plain);
    if (!random && !(password && isWeakPassword(name, literal.value, setting))) continue;
    const harmless = setting.illustrative || plain.length > MAX_LENGTH || hasHarmlessName(name);
    const sort = /secret_?access_?key/i.test(name) || /aws.*secret/i.test(name) ? 'AWS_SECRET_ACCESS_KEY' : undefined;
    hits.push({
      ...spanAt(literal.start, literal.value),
      sort: sort ?? (password ? 'PASSWORD' : 'SECRET'),
      real: random && (!harmless || (sort !== undefined && plain.length === 40)),
    });
  }
  return hits;
}

function hasHarmlessName(name: string): boolean {
  const words = name.replace(/[_.-]+|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  return HARMLESS_NAMES.some((form) => form.test(words));
}

function literalAfter(
  text: string,
  from: number,
  before: string,
  { program }: Setting,
): { start: number; value: string } | undefined {
  VALUE.lastIndex = from;
  const match = VALUE.exec(text);
  const { link = '', quoted, bare = '' } = match?.groups ?? {};
  const start = match?.indices?.groups?.[quoted ? 'quoted' : 'bare']?.[0];
  if (start === undefined) return undefined;
  if (quoted) return { start, value: quoted };

  const inQuery = link === '=' && /[?&;][\w-]*$/.test(before);
  const isHeader = /(?:Bearer|Basic) $/.test(text.slice(Math.max(0, start - 7), start));
  const inString = inQuery || isHeader || (link === '=' && /(?:--|["'])[\w-]*$/.test(before));
  const isProse = link.trim() === '' && !isHeader && !/(?:--|ENV |ARG )[\w-]*$|login \S+\s+$/.test(before);
  const value = (inQuery ? bare.replace(/[&;].*/, '') : bare).replace(/[,;.)\]}]{1,9}$/, '');
  return (program && !inString) || isProse || EXPRESSION.test(bare) ? undefined : { start, value };
}

/** Worth a mask, though not a thread. A plain word is more often a label or a field's name. */
function isWeakPassword(name: string, value: string, { program }: Setting): boolean {
  if (isVariable(value) || !/^\w[\w!@#%^*+=.-]{3,}$/.test(value)) return false;
  return (/\d/.test(value) && /[a-z]/i.test(value)) || (!program && /^[A-Z_]+_PASSWORD$/.test(name));
}
