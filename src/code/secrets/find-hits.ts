import { findBase64, undoEscapes } from './encodings.js';
import { type Hit, type Setting, spanAt } from './hit.js';
import { findNamedValues } from './named-values.js';
import { findPrivateKeys } from './private-keys.js';
import { findTokens } from './tokens.js';
import { findLogins, findUrlPasswords } from './urls.js';

// A registry's login in a Kubernetes Secret is base64 inside base64.
const MAX_DEPTH = 2;
const JWT = /(?<![\w-])eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{20,}/g;

/** In the order of the text. Where two hits overlap, that of the surer form speaks for both. */
export function findHits(written: string, setting: Setting, depth = 0): Hit[] {
  const { text, original } = undoEscapes(written);
  const placed = (hits: Hit[]): Hit[] =>
    hits.map((hit) => ({ ...hit, ...original(hit), parts: hit.parts?.map(original) }));
  // In a password, what looks like an escape may be none, or may hide the very character that would end it.
  const bothWays = (find: typeof findUrlPasswords): Hit[] => [
    ...find(written, setting),
    ...(text === written ? [] : placed(find(text, setting))),
  ];
  const hits = [
    ...placed([...findPrivateKeys(text), ...findTokens(text, setting)]),
    ...bothWays(findLogins),
    ...bothWays(findUrlPasswords),
    ...placed([...findJwts(text, setting), ...(depth < MAX_DEPTH ? findInBase64(text, setting, depth) : [])]),
    ...bothWays(findNamedValues),
  ];

  const taken = new Uint8Array(hits.length > 0 ? written.length : 0);
  const kept = hits.flatMap((hit) => {
    const place = taken.subarray(hit.start, hit.end);
    if (!place.includes(0)) return [];
    const real = hit.real && !place.includes(1);
    place.fill(1);
    return [{ ...hit, real }];
  });
  return kept.sort((a, b) => a.start - b.start);
}

function findInBase64(text: string, setting: Setting, depth: number): Hit[] {
  return findBase64(text).flatMap(({ lines, decoded }) => {
    const inside = findHits(decoded, setting, depth + 1);
    const hit = inside.find(({ real }) => real) ?? inside[0];
    const [first, last] = [lines[0], lines.at(-1)];
    return hit && first && last ? [{ ...hit, start: first.start, end: last.end, parts: lines }] : [];
  });
}

/** One that has expired opens nothing, and Supabase's for the role `anon` is meant for browsers. */
function findJwts(text: string, { illustrative }: Setting): Hit[] {
  return Array.from(text.matchAll(JWT), ({ 0: token, index }) => {
    const claims = Buffer.from(token.split('.')[1] ?? '', 'base64url').toString();
    const expiry = Number(/"exp": ?(\d+)/.exec(claims)?.[1] ?? Number.POSITIVE_INFINITY);
    const harmless = expiry * 1000 < Date.now() || /"anon"|John Doe|supabase-demo/.test(claims);
    return { ...spanAt(index, token), sort: 'JSON_WEB_TOKEN', real: !illustrative && !harmless };
  });
}
