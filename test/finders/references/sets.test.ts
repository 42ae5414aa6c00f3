import { expect, it } from 'vitest';
import { changeOfCase } from '../../../src/eval/cases.js';
import { unlistedFiles } from '../../../src/finders/references/sets/families.js';
import { missingMembers } from '../../../src/finders/references/sets/members.js';
import { selectFiles } from '../../../src/review/select-files.js';
import { subjectOf } from '../../../src/review/subject.js';

/** The change adds what stands between « and ». */
async function claimsOf(check, texts: Record<string, string>) {
  const files = Object.entries(texts).map(([path, text]) => ({
    path,
    before: text.replace(/«.*?»/gs, '') || null,
    after: text.replace(/[«»]/g, ''),
  }));
  const change = changeOfCase({ title: 'A change', files, whole: true });
  return check.find(subjectOf(change, (await selectFiles(change)).files, { ignore: [] }), {});
}

const TS = 'export enum Tone {\n  Red,\n  Green,\n«  Blue,\n»}\n';
const UNION = "export type Tone =\n  | 'red'\n  | 'green'\n«  | 'blue'\n»  | 'pink';\n";
const PY = 'class Tone(Enum):\n    RED = 1\n    GREEN = 2\n«    BLUE = 3\n»';
const JAVA = 'enum Tone {\n  RED,\n«  BLUE,\n»  GREEN\n}\n';
const GO = 'package a\nconst (\n\tRed Tone = iota\n\tGreen\n«\tBlue\n»)\n';
const ts = (arms = '', after = '') =>
  `function f(t: Tone) {\n  switch (t) {\n    case Tone.Red: return 1;\n    case Tone.Green: return 2;\n${arms}  }\n${after}}\n`;
const pyTable = 'NAMES = {Tone.RED: 1, Tone.GREEN: 2}\n';

it.each([
  ['ts', TS, ts()],
  ['ts', TS, ts('', '  throw new Error();\n')],
  ['ts', TS, 'const NAMES = { [Tone.Red]: 1, [Tone.Green]: 2 };\n'],
  ['ts', UNION, 'const NAMES: Record<Tone, number> = { red: 1, green: 2, pink: 3 };\n'],
  ['ts', UNION, "function f(t: Tone) { switch (t) { case 'red': case 'pink': return 1; case 'green': return 2; } }\n"],
  [
    'ts',
    "const TONES = ['red', 'green', «'blue', »'pink'] as const;\n",
    'const N: Of<typeof TONES> = { red: 1, green: 2, pink: 3 };\n',
  ],
  [
    'js',
    'export const Tone = Object.freeze({\n  Red: 1,\n  Green: 2,\n«  Blue: 3,\n»});\n',
    ts().replace(': Tone', ''),
  ],
  ['py', PY, `${pyTable}print(NAMES[t])\n`],
  ['py', PY, 'def f(t):\n    match t:\n        case Tone.RED | Tone.GREEN:\n            return 1\n'],
  ['py', PY, 'def f(t):\n    if t == Tone.RED:\n        a()\n    elif t is Tone.GREEN:\n        b()\n'],
  ['java', JAVA, 'class B { void f(Tone t) { switch (t) { case RED: a(); break; case GREEN: b(); } } }\n'],
  ['java', JAVA, 'class B { int f(Tone t) { return switch (t) { case RED, GREEN -> 1; }; } }\n'],
  ['java', JAVA, 'class B { static final Map<Tone, Integer> N = Map.of(Tone.RED, 1, Tone.GREEN, 2); }\n'],
  ['go', GO, 'package a\nfunc f(t Tone) {\n\tswitch t {\n\tcase Red:\n\t\ta()\n\tcase Green:\n\t\tb()\n\t}\n}\n'],
  ['go', GO, 'package b\nvar names = map[a.Tone]int{a.Red: 1, a.Green: 2}\n'],
  ['kt', JAVA.replace('enum', 'enum class'), 'fun f(t: Tone) = when (t) {\n  Tone.RED -> 1\n  Tone.GREEN -> 2\n}\n'],
  ['cs', JAVA, 'class B { int F(Tone t) => t switch { Tone.RED => 1, Tone.GREEN => 2 }; }\n'],
  ['cs', JAVA, 'class B { void F(Tone t) { switch (t) { case Tone.RED: case Tone.GREEN: A(); break; } } }\n'],
  ['rs', JAVA, 'fn f(t: Tone) -> u8 { match t { Tone::RED => 1, Tone::GREEN => 2 } }\n'],
  [
    'c',
    'typedef enum {\n  RED,\n«  BLUE,\n»  GREEN\n} Tone;\n',
    'void f(Tone t) { switch (t) { case RED: a(); break; case GREEN: b(); } }\n',
  ],
  [
    'cpp',
    'enum class Tone {\n  RED,\n«  BLUE,\n»  GREEN\n};\n',
    'void f(Tone t) { switch (t) { case Tone::RED: case Tone::GREEN: b(); } }\n',
  ],
  [
    'php',
    '<?php\nenum Tone {\n  case Red;\n  case Green;\n«  case Blue;\n»}\n',
    '<?php\nfunction f($t) { return match ($t) { Tone::Red => 1, Tone::Green => 2 }; }\n',
  ],
  [
    'rb',
    'TONES = %i[red green «blue »pink].freeze\n',
    'TONES.each do |t|\n  case t\n  when :red, :pink then 1\n  when :green then 2\n  end\nend\n',
  ],
])('finds the place that lacks the new member (%#, %s)', async (ending, set, user) => {
  const claims = await claimsOf(missingMembers, { [`tone.${ending}`]: set, [`user.${ending}`]: user });

  expect(claims).toMatchObject([
    {
      line: set.slice(0, set.indexOf('«')).split('\n').length,
      title: expect.stringMatching(/^`blue` is new/i),
      evidence: [{ path: `user.${ending}` }],
    },
  ]);
});

it.each([
  ['a default', 'ts', TS, ts('    default: return 0;\n')],
  ['code after the switch', 'ts', TS, ts('', '  return 0;\n')],
  ['code after the block around it', 'ts', TS, ts('}\n', '  return 0;\n').replace('switch', 'if (a) { switch')],
  ['a switch that was kept up', 'ts', TS, ts('«    case Tone.Blue: return 3;\n»')],
  ['a guard above', 'ts', TS, ts().replace('{\n', '{\n«  if (t === Tone.Blue) return 3;\n»')],
  ['a subset', 'ts', TS.replace('Red,', 'Red, Pink,'), `${ts()}use(Tone.Pink);\n`],
  ['a new switch', 'ts', TS, `«${ts()}»`],
  ['a member that counts the others', 'ts', TS.replace('Blue', 'Count'), ts()],
  ['another enum', 'ts', TS, `use(Tone);\n${ts().replaceAll('Tone', 'Light')}`],
  ['a namesake', 'ts', TS, `enum Tone { Red, Green }\n${ts()}`],
  ['a spread', 'ts', TS, 'const NAMES = { ...rest, [Tone.Red]: 1, [Tone.Green]: 2 };\n'],
  ['a partial table', 'ts', UNION, 'const N: Partial<Record<Tone, number>> = { red: 1, green: 2, pink: 3 };\n'],
  ['a look-up with a default', 'py', PY, `${pyTable}NAMES.get(t, 0)\n`],
  ['a list', 'py', PY, 'WARM = [Tone.RED, Tone.GREEN]\n'],
  ['an alias', 'py', PY.replace('3', 'RED'), pyTable],
  ['a wildcard', 'py', PY, 'match t:\n    case Tone.RED | Tone.GREEN:\n        a()\n    case _:\n        b()\n'],
  ['an else', 'py', PY, 'if t == Tone.RED:\n    a()\nelif t == Tone.GREEN:\n    b()\nelse:\n    c()\n'],
  ['a default', 'java', JAVA, 'class B { void f(Tone t) { switch (t) { case RED: case GREEN: default: b(); } } }\n'],
  ['a default', 'go', GO, 'package a\nfunc f(t Tone) {\n\tswitch t {\n\tcase Red, Green:\n\tdefault:\n\t}\n}\n'],
  [
    'a default',
    'cs',
    JAVA,
    'class B { void F(Tone t) { switch (t) { case Tone.RED: case Tone.GREEN: default: break; } } }\n',
  ],
  [
    'an else',
    'kt',
    JAVA.replace('enum', 'enum class'),
    'fun f(t: Tone) = when (t) {\n  Tone.RED, Tone.GREEN -> 1\n  else -> 2\n}\n',
  ],
])('is silent on %s (%s)', async (_, ending, set, user) => {
  expect(await claimsOf(missingMembers, { [`tone.${ending}`]: set, [`user.${ending}`]: user })).toEqual([]);
});

const SENDERS = ['mail', 'chat', 'push', 'phone'];
const INDEX = SENDERS.map((name) => `export * from './${name}.js';\n`).join('');
const FAMILY = {
  ...Object.fromEntries(SENDERS.map((name) => [`senders/${name}.ts`, 'export {};\n'])),
  'senders/index.ts': INDEX,
  'senders/pager.ts': '«export {};\n»',
};

it('finds a new file that the index of its family lacks', async () => {
  expect(await claimsOf(unlistedFiles, FAMILY)).toMatchObject([
    { file: { path: 'senders/pager.ts' }, evidence: [{ path: 'senders/index.ts', line: 4 }] },
  ]);
});

it.each([
  ['is listed', { 'senders/index.ts': `${INDEX}«export * from './pager.js';\n»` }],
  ['is used directly', { 'senders/mail.ts': "«import './pager.js';\n»export {};\n" }],
  ['is not the first to be left out', { 'senders/retry.ts': 'export {};\n' }],
])('is silent on a new file that %s', async (_, others) => {
  expect(await claimsOf(unlistedFiles, { ...FAMILY, ...others })).toEqual([]);
});
