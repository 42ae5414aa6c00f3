// Preloaded into `serve`, which then lives through one hour and exits. While it asks nothing of GitLab, the clock skips
// to the next long timer. Shorter timers are deadlines for real work, and are left alone.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';

const LONG_MS = 30_000;
const QUIET_MS = 500;
const real = { now: Date.now, fetch, setInterval, sleep: timers.setTimeout };
const pending = [];
let skippedMs = 0;
let inFlight = 0;
let answeredAt = performance.now();
let endsAt;

Date.now = () => real.now() + skippedMs;

function after(ms, callback) {
  endsAt ??= Date.now() + 3_600_000;
  pending.push({ at: Date.now() + ms, callback });
  pending.sort((a, b) => a.at - b.at);
}

timers.setTimeout = (ms, ...rest) => (ms < LONG_MS ? real.sleep(ms, ...rest) : new Promise((wake) => after(ms, wake)));
syncBuiltinESMExports();

globalThis.setInterval = (callback, ms, ...rest) => {
  if (!(ms >= LONG_MS)) return real.setInterval(callback, ms, ...rest);
  after(ms, function tick() {
    after(ms, tick);
    callback(...rest);
  });
  return real.setInterval(() => {}, ms);
};

globalThis.fetch = async (url, options) => {
  if (!String(url).startsWith(process.env.GITLAB_URL)) return real.fetch(url, options);
  inFlight += 1;
  try {
    return await real.fetch(url, options);
  } finally {
    inFlight -= 1;
    answeredAt = performance.now();
  }
};

real.setInterval(() => {
  const [next] = pending;
  const isBusy = inFlight > 0 || performance.now() - answeredAt < QUIET_MS;
  if (!next || (isBusy && next.at > Date.now())) return;
  if (next.at > endsAt) process.exit();
  skippedMs += Math.max(next.at - Date.now(), 0);
  pending.shift().callback();
}, 200);
