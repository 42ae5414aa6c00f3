import { type Hit, type Span, spanAt } from './hit.js';
import { isPlaceholder, isWordy } from './randomness.js';

const OPENINGS = [
  /BEGIN[ +](?:[A-Z\d]{1,12}[ +]){0,3}(?:PRIVATE|SECRET)[ +]KEY(?:[ +]BLOCK)?(?=[ +]?-)/,
  /BEGIN OpenVPN (?:Static key V1|tls-crypt-v2 \w+ key)/,
  /PuTTY-User-Key-File-\d|Private-Lines: \d/,
  // Without armour, by how the encoding starts: PKCS #1 and #8 for RSA, then elliptic curves, then OpenSSH.
  /(?<![\w+/])(?=MII[\w+/]{3}IBA(?:AK|DANBgkq)|MC4CAQAwBQYDK2V|MIG[\w+/]AgEAMB|MH[cQ]CAQEEI|b3BlbnNzaC1rZXktdjE)/,
];
const OPENING = new RegExp(OPENINGS.map(({ source }) => source).join('|'), 'g');
// A run of base64, without the `+` of a diff or the `//` of a comment before it.
const RUN = /[A-Za-z\d][A-Za-z\d+/]*=*/g;
const CLOSING = /^(?:END|BEGIN)(?:\+|$)|^MAC$/;
// Room for headers such as `Comment:`, and for the code between the pieces of a string.
const MAX_GAP = 200;
const MIN_LINE_LENGTH = 16;
const MIN_KEY_LENGTH = 44;

// The private numbers of a JSON Web Key and of .NET's XML form. Each key has one `d` or `k`.
const NUMBER =
  /(?:\b(d|k|p|q|dp|dq|qi)["']?\s{0,9}[:=]>?\s{0,9}["']|<(D|P|Q|DP|DQ|InverseQ)>)([\w+/-]{22,}=*)(?=["'<])/g;

export function findPrivateKeys(text: string): Hit[] {
  return [...findEncodedKeys(text), ...(/\bkty\b|<RSAKeyValue>/.test(text) ? findNumbers(text) : [])];
}

function findEncodedKeys(text: string): Hit[] {
  const hits: Hit[] = [];
  for (const { 0: opening, index: start } of text.matchAll(OPENING)) {
    if (start < (hits.at(-1)?.end ?? 0)) continue;
    const parts = bodyAfter(text, start + opening.length);
    const end = parts.at(-1)?.end;
    if (end === undefined) continue;
    const lines = parts.map((part) => text.slice(part.start, part.end));
    const random = lines.filter((line) => !isPlaceholder(line)).join('');
    const shortened = /\.\.\.|…/.test(text.slice(parts[0]?.start, end + 12));
    hits.push({ sort: 'PRIVATE_KEY', start, end, parts, real: random.length >= MIN_KEY_LENGTH && !shortened });
  }
  return hits;
}

/** The lines of base64 alone, so that the quotes and operators between them stay as they are. */
function bodyAfter(text: string, from: number): Span[] {
  const lines: Span[] = [];
  let short: Span[] = [];
  RUN.lastIndex = from;
  for (let run = RUN.exec(text); run && run.index - (lines.at(-1)?.end ?? from) <= MAX_GAP; run = RUN.exec(text)) {
    const [chars] = run;
    if (CLOSING.test(chars)) return lines.length > 0 ? [...lines, ...short] : [];
    // Code that handles keys has names such as `x509.ParsePKCS8`.
    if (/^\w\.$/.test(text.slice(run.index - 2, run.index)) || text[RUN.lastIndex] === '(') continue;
    if (chars.length >= MIN_LINE_LENGTH && !isWordy(chars)) {
      lines.push(spanAt(run.index, chars));
      short = [];
    } else if (chars.endsWith('=') || (chars.length % 4 === 0 && !isWordy(chars))) short.push(spanAt(run.index, chars));
  }
  return lines;
}

function findNumbers(text: string): Hit[] {
  return Array.from(text.matchAll(NUMBER), ({ 0: whole, 1: member, 2: element, 3: value = '', index }) => ({
    ...spanAt(index + whole.length - value.length, value),
    sort: 'PRIVATE_KEY',
    real: /^[dk]$/i.test(member ?? element ?? '') && !isPlaceholder(value) && !isWordy(value),
  }));
}
