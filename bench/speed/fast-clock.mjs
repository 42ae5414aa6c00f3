// Preloaded into `serve`, which then lives through one hour and exits. While it has nothing to do, the clock skips
// to the next long timer. Shorter timers are deadlines for real work, and are left alone.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';

const LONG_MS = 30_000;
/** The sweep and the recheck of threads. Skipping while either is awake would cut their work short on a slow machine. */
const LOOPS = 2;
const real = { now: Date.now, fetch, setInterval, sleep: timers.setTimeout };
const pending = [];
let skippedMs = 0;
let inFlight = 0;
let asleep = 0;
let endsAt;

Date.now = () => real.now() + skippedMs;

function after(ms, callback) {
  pending.push({ at: Date.now() + ms, callback });
  pending.sort((a, b) => a.at - b.at);
}

timers.setTimeout = async (ms, ...rest) => {
  if (ms < LONG_MS) return real.sleep(ms, ...rest);
  asleep += 1;
  await new Promise((wake) => after(ms, wake));
  asleep -= 1;
};
syncBuiltinESMExports();

globalThis.setInterval = (callback, ms, ...rest) => {
  if (!(ms >= LONG_MS)) return real.setInterval(callback, ms, ...rest);
  after(ms, function tick() {
    after(ms, tick);
    callback(...rest);
  });
  return real.setInterval(() => undefined, ms);
};

globalThis.fetch = async (url, options) => {
  if (!String(url).startsWith(process.env.GITLAB_URL)) return real.fetch(url, options);
  endsAt ??= Date.now() + 3_600_000;
  inFlight += 1;
  try {
    return await real.fetch(url, options);
  } finally {
    inFlight -= 1;
  }
};

real.setInterval(() => {
  const [next] = pending;
  const isBusy = inFlight > 0 || asleep < LOOPS;
  if (!next || (isBusy && next.at > Date.now())) return;
  if (next.at > endsAt) process.exit();
  skippedMs += Math.max(next.at - Date.now(), 0);
  pending.shift().callback();
}, 50);
