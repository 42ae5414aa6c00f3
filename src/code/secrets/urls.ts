import { type Hit, type Setting, spanAt } from './hit.js';
import { isPlaceholder, isVariable, looksRandom } from './randomness.js';

// A variable may hold colons and spaces.
const GROUP = /\{\{[^{}\n]{1,80}\}\}|\{[^{}\n]{0,80}\}|\([^()\n]{1,80}\)|<[^<>\n]{1,80}>/.source;
const USER = `(?:${GROUP}|[^\\s:/?#'"\`\\\\<>{}()]|#(?=\\{)){0,100}`;
const PASSWORD = `(?:${GROUP}|(?!://)[^\\s'"\`\\\\<>{(]|\\{(?![^{}\\n]{0,80}\\})|\\((?![^()\\n]{1,80}\\))){1,200}?`;
const HOST = /(?![\w.%!$*+-]{0,100}@)(\[[\da-f:]+\]|[\w.-]*)/.source;
const URL_WITH_PASSWORD = new RegExp(`://(${USER}):(${PASSWORD})@${HOST}`, 'g');

// A port before a path, a regular expression, or a slot whose loss would upset the count of a format's arguments.
const NO_PASSWORD = /^\d+[/?#,;]|\.[*+]\??\)|^\.[*+]$|\[\^|\][*+]|^(?:%[\d$]*[a-z]|\{\d*\}|x-oauth-basic)$/;
const INSTRUCTION = /^(?:change|replace|insert|enter|fill|todo|hidden|masked|removed)|here$|[_-]pw$/i;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\]|host\.docker\.internal)$/i;
// The name of a container, or one that is reserved for examples.
const NO_REAL_HOST =
  /^[^.]*$|(?:^|\.)(?:example|test|invalid|localhost|(?:my|your)?(?:domain|host|company))(?:\.\w+)?$/i;
const DEFAULT_PASSWORD =
  /^(?:my|db|user)?[_-]?(?:p|pw|pwd|p[a@]ss\w*|root|admin|guest|postgres|mysql|redis|bar)\d*!?$/i;
// A mask would hide from the model that the variable is used.
const INTERPOLATION = /^[$#]?\{[\w$.()[\]]+\}$/;
const LOGINS = [
  // A token in the place of the user.
  /(?<=:\/\/)([\w-]{16,200}):(?:x-oauth-basic)?@([\w.-]+)/g,
  // The addresses of Go's MySQL driver and of Oracle's.
  /:([^\s:'"`\\]{10,100})@tcp\(([\w.-]+)/g,
  /jdbc:oracle:\w{1,9}:\w{1,50}\/([^\s'"`\\@]{10,100})@\/{0,2}([\w.-]*)/g,
  /\bcurl\b[^\n]{0,200}? (?:-u ?|--user[ =])["']?[\w.@-]{1,100}:([^\s'"`\\]{10,100})/g,
].map(({ source }) => new RegExp(source, 'dg'));
const MIN_RANDOM_LENGTH = 10;
const MIN_CHOSEN_LENGTH = 6;

/** The password in a URL of any scheme. */
export function findUrlPasswords(text: string, setting: Setting): Hit[] {
  return [...text.matchAll(URL_WITH_PASSWORD)].flatMap(({ 1: user = '', 2: password = '', 3: host = '', index }) => {
    const random = password.length >= MIN_RANDOM_LENGTH && looksRandom(password);
    // `image:tag@sha256:…` and `host:$port/@scope` have the same form.
    if (NO_PASSWORD.test(password) || /^sha\d+$/.test(host) || (!random && /\/|[?&]\w+=/.test(password))) return [];
    if (!random && (!isBalanced(password) || (setting.program && INTERPOLATION.test(password)))) return [];
    const chosen = !setting.illustrative && !NO_REAL_HOST.test(host) && isChosen(password, user);
    const real = (random || chosen) && !LOOPBACK.test(host);
    return [{ ...spanAt(index + `://${user}:`.length, password), sort: 'URL_PASSWORD', real }];
  });
}

/** Logins that are not written as `user:password@` in a URL. These forms say less, so only a random value counts. */
export function findLogins(text: string, { illustrative }: Setting): Hit[] {
  return LOGINS.flatMap((pattern) => [...text.matchAll(pattern)]).flatMap(
    ({ 1: value = '', 2: host = '', indices }) => {
      const start = indices?.[1]?.[0];
      if (start === undefined || !looksRandom(value)) return [];
      return [{ ...spanAt(start, value), sort: 'PASSWORD', real: !illustrative && !LOOPBACK.test(host) }];
    },
  );
}

/** A password that a person thought up, and not the name of one. */
function isChosen(password: string, user: string): boolean {
  return (
    password.length >= MIN_CHOSEN_LENGTH &&
    password !== user &&
    !/^[A-Z_]+$|^[$:%]|\$[A-Z_]{3}|pass|pwd/.test(password) &&
    !DEFAULT_PASSWORD.test(password) &&
    !INSTRUCTION.test(password) &&
    !isVariable(password) &&
    !isPlaceholder(password)
  );
}

/** Masking half of a pair of brackets would break the code around it. */
function isBalanced(text: string): boolean {
  return text.split(/[([{]/).length === text.split(/[)\]}]/).length;
}
