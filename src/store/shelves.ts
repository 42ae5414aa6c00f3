/** A bounded set of values. Its name carries the version of their format. */
export interface Shelf {
  name: string;
  /** Beyond this many values, those written longest ago are dropped. */
  keep: number;
  /** Counted from a value's last write, on the store's clock. */
  maxAgeMs: number;
}

/** What the history and the lessons need of a store. Errors hold no credentials. */
export interface Shelves {
  put(shelf: Shelf, key: string, value: string): Promise<void>;
  get(shelf: Shelf, key: string): Promise<string | undefined>;
  /** The last written first. */
  list(shelf: Shelf): Promise<string[]>;
  remove(shelf: Shelf, key: string): Promise<void>;
  /** Adds to a set of running totals, to all or to none. Totals never expire, so their keys must be few. */
  addToTotals(name: string, amounts: ReadonlyMap<string, number>): Promise<void>;
  totals(name: string): Promise<Map<string, number>>;
}
