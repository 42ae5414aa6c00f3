const DIRECTIVE = /^#\s*shellcheck\s.*\bshell=(\w+)/;
const SHEBANG = /^#!\s*(?:\S*\/)?(?:env\s+(?:-\S+\s+)*(?:\w+=\S*\s+)*)?([\w.-]+)/;

/** The program that a script says it is written for, if it says. */
export function shellOf(lines: readonly string[]): string | undefined {
  const interpreter = SHEBANG.exec(lines[0] ?? '')?.[1];
  const declared = lines.slice(0, 20).flatMap((line) => DIRECTIVE.exec(line)?.[1] ?? []);
  const name = declared[0] ?? interpreter;
  return name === 'dash' || name === 'ash' ? 'sh' : name;
}
