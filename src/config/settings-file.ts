import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { parse } from 'dotenv';
import { decodeText } from './decode-text.js';
import { messageOf } from './logger.js';
import { UsageError } from './usage-error.js';

export interface SettingsFile {
  path: string;
  /** Every name that the file sets, ours or not. */
  values: Record<string, string>;
}

export function readSettingsFile(path: string): SettingsFile | undefined {
  // A folder of that name is a Python virtual environment.
  if (!existsSync(path) || existsSync(`${path}/.`)) return undefined;
  try {
    return { path: resolve(path), values: parse(decodeText(readFileSync(path))) };
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

export function readPersonalFile(shell: NodeJS.ProcessEnv): SettingsFile | undefined {
  const path = personalPath(shell);
  return path === undefined ? undefined : readSettingsFile(path);
}

/** Where a person's own settings are, or would go. A relative folder would lie in the code under review. */
export function personalPath(shell: NodeJS.ProcessEnv, platform: string = process.platform): string | undefined {
  const home = (platform === 'win32' ? shell.USERPROFILE : shell.HOME) ?? homeOfUser();
  const xdg = shell.XDG_CONFIG_HOME;
  const usual: Record<string, string[]> = {
    win32: [shell.APPDATA || join(home, 'AppData', 'Roaming')],
    darwin: [join(home, 'Library', 'Application Support'), join(home, '.config')],
  };
  const folders = xdg && isAbsolute(xdg) ? [xdg] : (usual[platform] ?? [join(home, '.config')]);
  const paths = folders.filter(isAbsolute).map((folder) => join(folder, 'nitless', 'env'));
  return paths.find(existsSync) ?? paths[0];
}

function homeOfUser(): string {
  try {
    return homedir();
  } catch {
    // A container may run under a user id that has no account, and so no settings of its own.
    return '';
  }
}
