// Pyright ships stubs for hundreds of packages. It is only ever given those of the standard library.
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

try {
  const folder = dirname(createRequire(import.meta.url).resolve('pyright'));
  rmSync(join(folder, 'dist', 'typeshed-fallback', 'stubs'), { recursive: true, force: true });
} catch (error) {
  console.warn(`pyright keeps its full size: ${error.message}`);
}
