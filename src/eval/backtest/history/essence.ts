const COMMENT = /^\s*(\/\/|\/\*|\*(\s|\/|$)|#(\s|$)|<!--|-- |""")/;

export function isStatement(line: string): boolean {
  return /\w/.test(line) && !COMMENT.test(line);
}

/** Code without its comments, layout, kind of quotes and sentences. */
export function essence(lines: readonly string[]): string {
  return lines
    .filter((line) => !COMMENT.test(line))
    .map((line) => line.replace(/\s(\/\/|#) .*/, ''))
    .join('\n')
    .replaceAll("'", '"')
    .replace(/"[A-Z][a-z]+( [\w.,:!?]+)+ ?"/g, '""')
    .replace(/,(?=\s*([)\]}]|$))|[\s;]/g, '');
}
