import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../config/logger.js';

/** Undefined for a folder that can be written, or made. Nothing is changed. */
export function whyUnwritable(folder: string): string | undefined {
  let nearest = folder;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    if (!statSync(nearest).isDirectory()) return `${nearest} is a file`;
    accessSync(nearest, constants.W_OK);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
