// Each grammar ships its C source and a library for five platforms. Only this platform's library is ever read.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

for (const name of Object.keys(dependencies).filter((each) => each.startsWith('@ast-grep/lang-'))) {
  try {
    const folder = dirname(require.resolve(name));
    const kept = dirname(require(name).libraryPath);
    const prebuilds = join(folder, 'prebuilds');
    // A library that was compiled here may have to be compiled again.
    if (dirname(kept) !== prebuilds) continue;
    const others = readdirSync(prebuilds).map((platform) => join(prebuilds, platform));
    for (const path of [join(folder, 'src'), ...others])
      if (path !== kept) rmSync(path, { recursive: true, force: true });
  } catch (error) {
    console.warn(`${name} keeps its full size: ${error.message}`);
  }
}
