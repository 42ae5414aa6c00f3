/** How a tool reports one error. Every pattern is anchored, and is tried on lines of bounded length. */
export interface Format {
  tool: string;
  /** A `crash` may be one that a passing test logged, and a `summary` says little: both yield to the others. */
  kind: 'build' | 'test' | 'lint' | 'crash' | 'summary';
  /** The report's first line. It may have the groups `message`, `path` and `line`. */
  opens: RegExp;
  /** The first line that is no longer part of the report. Without it, the report is one line. */
  until?: RegExp;
  /** From this line on, the report only repeats what the test itself printed. */
  aside?: RegExp;
  /** The report's places, where the usual stack frames are not. */
  frames?: RegExp;
  /** The lines of the report that add to the message: the first group, or else the whole line. */
  says?: RegExp;
  /** The message, where the tool prints none. */
  means?: string;
  /** Without this part, what looked like a report is none. */
  needs?: 'detail' | 'place';
  /** The path stands on a line of its own, above a list of reports. */
  underPath?: true;
  /** A place that is named a few lines before the report. */
  placeAbove?: RegExp;
  innermostLast?: true;
  /** Files are named by their package, not by their way from the working folder. */
  byPackage?: true;
}

const PATH = String.raw`(?<path>(?:[A-Z]:)?[^\s:]+`;
/** A line that starts with `path:line:` or `path:line:column:`. */
const located = (extensions: string, rest: RegExp, prefix = ''): RegExp =>
  new RegExp(String.raw`^${prefix}${PATH}\.(?:${extensions})):(?<line>\d+)(?::\d+)?:? ${rest.source}`);

const UNINDENTED = /^\S/;
const BLANK = /^$/;
const JS_ERROR = /^\s*(?:\w*Error\b.*|(?:Expected|Received)[\w ]{0,20}:.*|expect\(.*|thrown: .*|\S+ !==? \S+)$/;
const JVM_ERROR = /^\s*(?:Caused by: )?(?:[a-z]\w*\.)+([A-Z][\w$]*(?:Exception|Error|Failure)\b.*)/;

// biome-ignore format: a table
export const FORMATS: readonly Format[] = [
  { tool: 'tsc', kind: 'build', opens: /^(?<path>\S.*?)[(:](?<line>\d+)[,:]\d+(?:\):| -) error (?<message>TS\d+: .+)/ },
  { tool: 'dotnet', kind: 'build', opens: /^\s*(?<path>[^\s(]+)\((?<line>\d+),\d+\): error (?<message>[A-Z]+\d+: .+?)(?: \[\S+\])?$/ },
  { tool: 'mypy', kind: 'build', opens: located('pyi?', /error: (?<message>.+)/) },
  { tool: 'Pyright', kind: 'build', opens: located('pyi?', /- error: (?<message>.+)/, '  ') },
  { tool: 'Go', kind: 'build', opens: located('go', /(?!\+0x|warning)(?<message>.+)/, '(?:vet: )?') },
  { tool: 'javac', kind: 'build', opens: located('java', /error: (?<message>.+)/), until: /^\S|^$/, says: /^ +symbol: +(.+)/ },
  { tool: 'javac', kind: 'build', opens: /^\[ERROR\] (?<path>\S+\.java):\[(?<line>\d+),\d+\] (?<message>.+)/,
    until: /^(?!(?:\[ERROR\])? {2})/, says: /^(?:\[ERROR\])? +symbol: +(.+)/ },
  { tool: 'Kotlin', kind: 'build', opens: located('kts?', /(?<message>.+)/, 'e: (?:file://)?') },
  { tool: 'C/C++', kind: 'build', opens: located('[ch](?:pp|xx|c|h)?|mm?|tcc', /(?:fatal )?error: (?<message>.+)/),
    until: /^(?!\s|\S+ note: )/, frames: /^(?<path>[^\s:]+):(?<line>\d+):\d+: note: in instantiation /,
    placeAbove: /^(?<path>[^\s:]+):(?<line>\d+):\d+: +required from here/ },
  { tool: 'linker', kind: 'build', opens: /^\S.*?: (?<message>undefined reference to .+)/ },
  { tool: 'Rust', kind: 'build', opens: /^(?:error: |(?=error\[E\d+\]: ))(?<message>.+)/, until: /^$|^(?:note|help|warning)/, needs: 'place' },

  { tool: 'Jest', kind: 'test', opens: /^ {2}● (?!Console$)(?<message>.+)/, until: UNINDENTED,
    says: new RegExp(`${JS_ERROR.source}|^ {4}(?:Cannot find module .+|[-+] {3}.+)`) },
  { tool: 'Vitest', kind: 'test', opens: /^ FAIL {2}(?<message>.+(?: > .+| \]))$/, until: /^⎯/,
    says: new RegExp(`${JS_ERROR.source}|^\\[[A-Z_]+\\] .+`) },
  { tool: 'RSpec', kind: 'test', opens: /^ {2}\d+\) (?<message>.+)/, until: UNINDENTED,
    says: /^ +(?:Failure\/Error: .+|(?:expected|got): .+|undefined (?:method|local) .+)/, needs: 'detail' },
  { tool: 'Mocha', kind: 'test', opens: /^ {2}\d+\) (?<message>.+)/, until: /^ {2}\d+ passing|^-{5}|^npm /,
    says: /^ {7}(\S.*):$|^ {5,6}\w*Error\b.*|^\S+ !==? \S+$/, needs: 'detail' },
  { tool: 'node:test', kind: 'test', opens: /^# (?<message>\w*Error\b.*)/, until: /^(?!# {5})/, needs: 'place' },
  { tool: 'node:test', kind: 'test', opens: /^ *not ok \d+ - (?!.*# TODO)(?<message>.+)/, until: /^ *\.\.\.$|subtestsFailed|^\S/,
    says: /^ +(?:error: (?!\||'test failed')(.+)|(?:expected|actual): .+)/, needs: 'detail' },
  { tool: 'node:test', kind: 'test', opens: /^ *✖ (?<message>.+) \([\d.]+ms\)$/, until: /^ *[✔▶ℹ]|^\S/, says: JS_ERROR, needs: 'detail' },
  { tool: 'pytest', kind: 'test', opens: /^_+ (?<message>[^_ ].*?) _+$/, until: /^={3}/, aside: /^-+ Captured /,
    says: /^E {3,7}(?![ +^]|File ")(.+)/, needs: 'detail', innermostLast: true },
  { tool: 'unittest', kind: 'test', opens: /^(?:FAIL|ERROR): (?<message>\w+) \([\w.]+\)/, until: /^={20}|^Ran \d/,
    says: /^[\w.]+(?:Error|Exception)\b.*/, needs: 'detail', innermostLast: true },
  { tool: 'go test', kind: 'test', opens: /^ *--- FAIL: (?<message>\S+)/, until: /^\S|^ *--- /,
    says: /^ +\S+\.go:\d+: (.+)|^\s+(?:Error|expected|actual) *:\s.+/, needs: 'detail', innermostLast: true, byPackage: true },
  { tool: 'Go', kind: 'test', opens: /^(?<message>(?:panic|fatal error): .+)/, until: /^FAIL|^exit status/, needs: 'place' },
  { tool: 'JUnit', kind: 'test', opens: /^(?:\[ERROR\] )?(?!Tests run)(?<message>\S+) +(?:-- )?Time elapsed: .*<<< (?:ERROR|FAILURE)!/,
    until: /^\[[A-Z]+\]/, says: JVM_ERROR, byPackage: true },
  { tool: 'JUnit', kind: 'test', opens: /^(?<message>\w.* > .+) FAILED$/, until: BLANK, says: JVM_ERROR, byPackage: true },
  { tool: 'Rust', kind: 'test', opens: /^thread (?<message>'.+') (?:\(\d+\) )?panicked at (?<path>\S+?):(?<line>\d+):\d+:$/,
    until: /^$|^note: /, says: /^(?!stack backtrace:| +\d+: | +at ).+/ },

  { tool: 'ESLint', kind: 'lint', opens: /^ +(?<line>\d+):\d+ +error +(?<message>\S.*)/, underPath: true, needs: 'place' },
  { tool: 'Biome', kind: 'lint', opens: /^(?<path>[^\s:]+\.\w+)(?::(?<line>\d+):\d+)? (?<message>[\w/]+) [ A-Z]*━/,
    until: /^\S|^ {2}[ℹi] /, says: /^ {2}[✖×] (.+)/, needs: 'detail' },
  { tool: 'Prettier', kind: 'lint', opens: /^\[warn\] (?<path>\S+\.\w+)$/, means: 'not formatted' },
  { tool: 'rustfmt', kind: 'lint', opens: /^Diff in (?<path>\S+\.rs)(?::| at line )\d+:$/, means: 'not formatted' },
  { tool: 'Pylint', kind: 'lint', opens: located('pyi?', /(?<message>[EF]\d{4}: .+)/) },
  { tool: 'Ruff or Flake8', kind: 'lint', opens: located('pyi?', /(?!W\d)(?<message>[A-Z]+\d{3,4} .+)/) },
  { tool: 'Ruff', kind: 'lint', opens: /^(?<message>(?:[A-Z]+\d{3,4}|invalid-syntax:|unformatted:) .+)/, until: /^$|^help/, needs: 'place' },
  { tool: 'RuboCop', kind: 'lint', opens: located('rb', /[CEF]: (?<message>.+)/) },
  { tool: 'ShellCheck', kind: 'lint', opens: /^In (?<path>\S+) line (?<line>\d+):$/, until: BLANK, says: /^\s*\^[-^]* (SC\d+.+)/, needs: 'detail' },

  { tool: 'Python', kind: 'crash', opens: /^Traceback \(most recent call last\):$/, until: /^$|^During handling|^The above/,
    says: /^[\w.]*[A-Z]\w*(?:: .*)?$/, needs: 'detail', innermostLast: true },
  { tool: 'Python', kind: 'crash', opens: /^ {2}File "(?<path>[^"]+)", line (?<line>\d+)$/, until: /^(?! |\w+Error: )/, says: /^\w+Error: .+/, needs: 'detail' },
  { tool: 'Java', kind: 'crash', opens: /^Exception in thread ".*?" (?:[a-z]\w*\.)*(?<message>.+)/, until: /^(?!\s|Caused by)/, says: JVM_ERROR, byPackage: true },
  { tool: 'Node.js', kind: 'crash', opens: /^(?<message>\w*Error(?: \[\w+\])?: .+)/, until: /^(?![\s+-]|$|Require stack|\S+ !==? )/,
    needs: 'place', placeAbove: /^(?: Exception during run: )?(?<path>(?:file:\/\/)?\/[^:]+):(?<line>\d+)$/ },

  { tool: 'pytest', kind: 'summary', opens: located('py', /(?<message>\w+Error: .+|assert .+)/) },
  { tool: 'pytest', kind: 'summary', opens: /^(?:FAILED|ERROR) (?<message>\S+\.py(?:::| - ).+)/ },
  { tool: 'Maven', kind: 'summary', opens: /^\[ERROR\] Failed to execute goal (?:\S+ \(\S+\) )?on project (?<message>.+)/ },
  { tool: 'Gradle', kind: 'summary', opens: /^\* What went wrong:$/, until: BLANK, says: /^[ >]*(.+)/,
    placeAbove: /^\w+ file '(?<path>.+)' line: (?<line>\d+)/ },
];
