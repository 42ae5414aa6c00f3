export interface Limits {
  seconds: number;
  /** Of the whole process, WebAssembly and native code included. */
  megabytes: number;
}

/** V8's words for a full heap end in these, and the watchdog uses the same. */
export const OUT_OF_MEMORY = 'out of memory';
