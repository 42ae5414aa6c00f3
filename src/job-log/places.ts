import { posix } from 'node:path';

export interface Place {
  path: string;
  line: number;
  /** The source line, where the tool quotes it. */
  code?: string;
}

const PYTHON_FRAME = /^E?\s+File "(?<path>[^"]+)", line (?<line>\d+)/;
const FRAMES = [
  PYTHON_FRAME,
  /^\s+SyntaxError: (?<path>[^\s:]+): .*\((?<line>\d+):\d+\)$/,
  /^\s+at (?:\S*\/)?(?<folder>(?:[a-z_]\w*\.)*)[^\s.(]+\.[^.(]+\((?<path>\w+\.(?:java|kt|scala|groovy)):(?<line>\d+)\)/,
  /^\s+[\w.$]+ at (?<path>\w+\.(?:java|kt|scala|groovy)):(?<line>\d+)$/,
  /^#?\s+(?:at )?\w[^(|]*\((?<path>\S.*?):(?<line>\d+):\d+\)(?: \{)?$/,
  /^\s*(?:(?:at|❯|-->|#|╭─\[) (?:\S+ )?)?(?<path>(?:file:\/\/|[A-Z]:)?[^\s:"']+\.\w+):(?<line>\d+)(?::\d+(?: \{| \])?$|$|: |:$|:in | \+0x)/,
];

const GUTTER = /^[\s>]*(\d+) ?[|│] (.+)/;

const NOT_THE_PROJECTS =
  /(?:^|\/)(?:node_modules|(?:site|dist)-packages|\.cargo|\.rustup|pkg\/mod|gems|lib\/python[\d.]+)\/|^(?:node:|<|\/rustc\/|\/usr\/(?:include|lib|local\/go)\/|(?:javax?|jdk|sun|org\/junit)\/)/;

export function isForeign(path: string): boolean {
  return NOT_THE_PROJECTS.test(path);
}

export function placeAt(path: string, line: string): Place {
  return { path: posix.normalize(path.replace(/^file:\/\//, '').replaceAll('\\', '/')), line: Number(line) };
}

/** The places that a report's lines name, in their order. A JVM frame's package becomes its folder. */
export function framesIn(lines: readonly string[]): Place[] {
  return lines.flatMap((text, index) => {
    const frame = FRAMES.find((pattern) => pattern.test(text));
    const { folder = '', path, line } = frame?.exec(text)?.groups ?? {};
    if (!path || !line) return [];
    const place = placeAt(folder.replaceAll('.', '/') + path, line);
    const code = frame === PYTHON_FRAME ? /^ {4}(\S.*)/.exec(lines[index + 1] ?? '')?.[1] : undefined;
    return code ? { ...place, code } : place;
  });
}

export function placesBy(pattern: RegExp, lines: readonly string[]): Place[] {
  return lines.flatMap((text) => {
    const { path, line } = pattern.exec(text)?.groups ?? {};
    return path && line ? placeAt(path, line) : [];
  });
}

/** What an excerpt with line numbers in its margin shows at that line. */
export function quotedAt(line: number, lines: readonly string[]): string | undefined {
  const quoted = lines.map((text) => GUTTER.exec(text)).find((match) => Number(match?.[1]) === line);
  // Rust and Ruff draw a span of several lines into the margin.
  return quoted?.[2]?.replace(/^[\s/|]+/, '');
}
