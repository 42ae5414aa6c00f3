import { createLogger } from '../../src/config/logger.js';
import { historyOn } from '../../src/store/history.js';
import { lessonsOn } from '../../src/store/lessons.js';

/** Without bounds or expiry, for tests that need no real store. */
function memoryShelves() {
  const maps = new Map();
  const mapOf = (name) => maps.get(name) ?? maps.set(name, new Map()).get(name);
  return {
    async put({ name }, key, value) {
      mapOf(name).delete(key);
      mapOf(name).set(key, value);
    },
    get: async ({ name }, key) => mapOf(name).get(key),
    list: async ({ name }) => [...mapOf(name).values()].reverse(),
    remove: async ({ name }, key) => void mapOf(name).delete(key),
    async addToTotals(name, amounts) {
      for (const [key, amount] of amounts) mapOf(name).set(key, (mapOf(name).get(key) ?? 0) + amount);
    },
    totals: async (name) => mapOf(name),
  };
}

export function memoryHistory(overrides = {}) {
  return historyOn({ ...memoryShelves(), ...overrides }, createLogger('silent'));
}

export function memoryLessons() {
  return lessonsOn(memoryShelves(), createLogger('silent'));
}
