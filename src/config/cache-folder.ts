import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Where a person's programs keep what can be made again. A relative folder would lie in the code under review. */
export function cacheFolder(shell: NodeJS.ProcessEnv, platform: string = process.platform): string {
  const xdg = shell.XDG_CACHE_HOME;
  if (xdg && isAbsolute(xdg)) return join(xdg, 'nitless');
  if (platform === 'win32') return join(shell.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'nitless', 'Cache');
  return join(homedir(), platform === 'darwin' ? 'Library/Caches' : '.cache', 'nitless');
}
