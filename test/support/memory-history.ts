import { createLogger } from '../../src/config/logger.js';
import { historyOn } from '../../src/store/history.js';

/** A history without bounds or expiry, for tests that need no real store. */
export function memoryHistory(overrides = {}) {
  const maps = new Map();
  const mapOf = (name) => maps.get(name) ?? maps.set(name, new Map()).get(name);
  const shelves = {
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
  return historyOn({ ...shelves, ...overrides }, createLogger('silent'));
}
