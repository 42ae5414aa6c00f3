const TEST_MARK = /^ *(=== (?:RUN|NAME|CONT)|--- FAIL:) +(\S+)/;
const VERDICT = /^(?:ok|FAIL)\s+(\S+)/;

/** `go test -v` prints a test's lines as they come. This puts them under its verdict, as plain `go test` does. */
function groupedByTest(lines: readonly string[]): string[] {
  const held = new Map<string, string[]>();
  let running: string[] | undefined;
  return lines.flatMap((line) => {
    const [, mark, name = ''] = TEST_MARK.exec(line) ?? [];
    if (mark) {
      const own = held.get(name) ?? [];
      running = mark === '--- FAIL:' ? undefined : own;
      held.set(name, running ?? []);
      return running ? line : [line, ...own];
    }
    if (/^ *--- (?:PASS|SKIP)/.test(line) || VERDICT.test(line)) running = undefined;
    if (!running || !line.startsWith('    ')) return line;
    running.push(line);
    return [];
  });
}

/**
 * Rewrites the output of `go test` so that each failure can be read alone: its lines follow its name, and its files
 * carry their package, which Go names only at the end. What a test logged before it panicked is left out.
 */
export function withGoTestsInOrder(lines: readonly string[]): string[] {
  let folder = '';
  let panicked = false;
  return groupedByTest(lines)
    .reverse()
    .flatMap((line) => {
      const verdict = VERDICT.exec(line)?.[1];
      if (verdict) folder = `${verdict}/`;
      if (panicked && /^ +\w+\.go:\d+: /.test(line)) return [];
      panicked = line.startsWith('panic: ');
      return line.replace(/^ {4,}(?=\w+\.go:\d+:)/, (indent) => indent + folder);
    })
    .reverse();
}
