import { describe, expect, it } from 'vitest';
import { changeOfCase } from '../../../src/eval/cases.js';
import { configChecks } from '../../../src/finders/references/config/config.js';
import { selectDeleted, selectFiles } from '../../../src/review/select-files.js';
import { subjectOf } from '../../../src/review/subject.js';
import { startWorld, threadsOf } from '../../support/world.js';

/** A file is [before, after], or its text if it does not change. */
async function claimsOf(texts, extra = {}, whole = true) {
  const files = Object.entries(texts).map(([path, text]) => {
    const [before, after] = Array.isArray(text) ? text : [text, text];
    return { path, before, after };
  });
  const change = { ...changeOfCase({ title: 'A change', files, whole }), ...extra };
  const subject = subjectOf(change, (await selectFiles(change)).files, { ignore: [] }, await selectDeleted(change));
  return (await Promise.all(configChecks.map((check) => check.find(subject, {})))).flat();
}

/** As `path:line kind`, with a minus before the line for a removed one. */
const found = async (...input) =>
  (await claimsOf(...input)).map(
    ({ file, line, removedIndex, kind }) => `${file.path}:${removedIndex === undefined ? '' : '-'}${line} ${kind}`,
  );
const added = (text) => [null, text];
const deleted = (text) => [text, null];
const edit = (text, from, to) => [text, text.replace(from, to)];
const expression = (code) => `$${`{{ ${code} }}`}`;

function table(name, rows) {
  describe(name, () => {
    it.each(rows)('%s', async (_, files, ...expected) =>
      expect(await found(files)).toEqual(expected.filter((each) => typeof each === 'string')),
    );
  });
}

const JSON_TEXT = '{\n  "a": 1,\n  "b": 2\n}\n';
table('syntax', [
  ['a lost comma', { 'a.json': edit(JSON_TEXT, '1,', '1') }, 'a.json:2 unparsable-config'],
  ['a comma left last', { 'a.json': edit(JSON_TEXT, '  "b": 2\n', '') }, 'a.json:-3 unparsable-config'],
  ['a JSON key twice', { 'a.json': edit(JSON_TEXT, '"b"', '"a"') }, 'a.json:3 duplicate-config-key'],
  ['the first of two keys added', { 'a.yml': ['a: 1\n', 'a: 2\nb: 1\na: 1\n'] }, 'a.yml:1 duplicate-config-key'],
  ['bad indentation', { 'a.yml': ['a:\n  b: 1\n', 'a:\n  b: 1\n c: 2\n'] }, 'a.yml:3 unparsable-config'],
  ['an open quote', { 'a.yml': added('a: "x\nb: "y"\n') }, 'a.yml:1 unparsable-config'],
  ['an alias with no anchor', { 'a.yml': edit('a: &x 1\nb: *x\n', '&x ', '') }, 'a.yml:1 unparsable-config'],
  ['a TOML key twice', { 'a.toml': ['a = 1\n', 'a = 1\na = 2\n'] }, 'a.toml:2 unparsable-config'],
  ['JSON with comments', { 'tsconfig.json': added('{"a": 1,}'), 'b.json': added('// why\n{"a": 1,}') }],
  ['comment keys and JSON lines', { 'a.json': added('{"//": 1, "//": 2}'), 'b.json': added('{}\n{}\n') }],
  ['a template', { 'a.yaml': added('{{- if .a }}\na: 1\n{{- else }}\na: 2\n{{- end }}\n') }],
  ['tags and documents', { 'a.yml': added('a: !Ref b\n---\na: !!python/name:c ""\n') }],
  ['what libyaml accepts', { 'a.yml': added('a:\n  b: [\n  1\n  ]\n'), 'b.yml': added('a:\n  b: "x\n  y"\n') }],
  ['a file read as JSON5', { 'a.json': added('{"a": 1,}'), 'a.py': 'json5.load(open("a.json"))\n' }],
  ['a fixture', { 'test/a.json': added('{') }],
  ['a file that was broken before', { 'a.json': ['{\n"a" 1\n}', '{\n"a" 2\n}'] }],
]);

const CI = '.gitlab-ci.yml';
const PIPELINE = `include: ci/base.yml
stages: [build, ship]
compile:
  extends: .base
  script: ./scripts/build.sh
release:
  stage: ship
  needs: [compile]
  script:
    - !reference [.base, before_script]
    - npm run release
    - make dist
`;
const BASE = '.base:\n  stage: build\n  before_script: [echo]\n';
const MANIFEST = '{"scripts": {\n"release": "x"\n}}\n';
const project = {
  [CI]: PIPELINE,
  'ci/base.yml': BASE,
  'scripts/build.sh': 'true\n',
  'package.json': MANIFEST,
  Makefile: 'dist:\n\ttrue\n',
};
const pipeline = (from, to) => ({ ...project, [CI]: edit(PIPELINE, from, to) });
table('GitLab CI', [
  ['an unknown stage', pipeline('stage: ship', 'stage: deploy'), `${CI}:7 invalid-pipeline`],
  ['a removed stage', pipeline('build, ship', 'build'), `${CI}:-2 invalid-pipeline`],
  ['no stage, and no test stage', pipeline(/$/, 'lint:\n  script: x\n'), `${CI}:13 invalid-pipeline`],
  ['a renamed job', pipeline('compile:', 'build:'), `${CI}:-3 invalid-pipeline`],
  ['a need of a later stage', pipeline('build, ship', 'ship, build'), `${CI}:2 invalid-pipeline`],
  ['a missing section', pipeline('before_script]', 'script]'), `${CI}:10 invalid-pipeline`],
  ['a renamed template', { ...project, 'ci/base.yml': edit(BASE, '.base', '.b') }, 'ci/base.yml:-1 invalid-pipeline'],
  ['a deleted include', { ...project, 'ci/base.yml': deleted(BASE) }, 'ci/base.yml:-1 missing-config-path'],
  [
    'a missing child pipeline',
    pipeline(/$/, 'a:\n  stage: ship\n  trigger: {include: b.yml}\n'),
    `${CI}:15 missing-config-path`,
  ],
  ['a mistyped script', pipeline('build.sh', 'biuld.sh'), `${CI}:5 missing-config-path`],
  [
    'a deleted script',
    { ...project, 'scripts/build.sh': deleted('true\n') },
    'scripts/build.sh:-1 missing-config-path',
  ],
  [
    'a renamed npm script',
    { ...project, 'package.json': edit(MANIFEST, 'release', 'r') },
    'package.json:-2 undefined-ci-task',
  ],
  ['an unknown make target', pipeline('make dist', 'make pack'), `${CI}:12 undefined-ci-task`],
  ['optional and parallel needs', pipeline('[compile]', '[{job: x, optional: true}, compile 1/2]')],
  [
    'a job that a remote file may define',
    pipeline(/ci\/base.yml(.*)\[compile/s, '[ci/base.yml, {template: A.yml}]$1[x'),
  ],
  ['an include by glob', pipeline('ci/base.yml', 'ci/**.yml')],
  ['a downloaded script', pipeline('./scripts/build.sh', '\n    - curl -O $URL/get.sh\n    - sh get.sh')],
  ['a script after cd', pipeline('./scripts/build.sh', 'cd scripts && ./build.sh')],
  ['an ignored script', { ...pipeline('build.sh', 'made.sh'), '.gitignore': 'made.*\n' }],
]);

const FLOW = '.github/workflows/a.yml';
const WORKFLOW = `on: push
jobs:
  a:
    runs-on: linux
    if: github.ref == 'x'
    outputs:
      tag: ${expression('steps.one.outputs.tag')}
    steps:
      - uses: actions/checkout@v4
      - id: one
        run: echo
  b:
    needs: a
    uses: ./.github/workflows/b.yml
    with:
      tag: ${expression('needs.a.outputs.tag')}
`;
const CALLED = 'on:\n  workflow_call:\n    inputs:\n      tag: {type: string}\njobs:\n  c:\n    uses: a/b/c.yml@v1\n';
const workflow = (from, to) => ({ [FLOW]: edit(WORKFLOW, from, to), '.github/workflows/b.yml': CALLED });
table('GitHub workflows', [
  ['a wrong shape', workflow('run: echo', 'run: [echo]'), `${FLOW}:11 invalid-workflow`],
  ['one slip that breaks several keys', workflow('steps:', 'step:'), `${FLOW}:8 invalid-workflow`],
  ['a bad condition', workflow("'x'", '"x"'), `${FLOW}:5 invalid-workflow`],
  ['an action with no version', workflow('@v4', ''), `${FLOW}:9 invalid-workflow`],
  ['a missing local action', workflow('run: echo', 'uses: ./setup'), `${FLOW}:11 missing-config-path`],
  ['a renamed step', workflow('id: one', 'id: two'), `${FLOW}:-10 invalid-workflow`],
  ['a renamed output', workflow('tag:', 'name:'), `${FLOW}:-7 invalid-workflow`],
  ['an unknown need', workflow('needs: a', 'needs: [a, z]'), `${FLOW}:13 invalid-workflow`],
  [
    'a removed input',
    { [FLOW]: WORKFLOW, '.github/workflows/b.yml': edit(CALLED, 'tag', 'ref') },
    '.github/workflows/b.yml:-4 invalid-workflow',
  ],
  ['a sound new workflow', { [FLOW]: added(WORKFLOW), '.github/workflows/b.yml': CALLED }],
]);

const IMAGE = 'FROM node AS tools\nCOPY app.conf /etc/\nFROM node\nCOPY --from=tools /a /a\n';
const image = (from, to) => ({ Dockerfile: edit(IMAGE, from, to), 'app.conf': 'a\n' });
table('Dockerfiles', [
  ['a missing path', image('app.conf', 'ap.conf'), 'Dockerfile:2 missing-config-path'],
  ['a deleted path', { Dockerfile: IMAGE, 'app.conf': deleted('a\n') }, 'app.conf:-1 missing-config-path'],
  ['a renamed stage', image('AS tools', 'AS kit'), 'Dockerfile:-1 undefined-build-stage'],
  ['an image as a source', image('=tools', '=busybox')],
  ['a built file', image('app.conf', 'target/app.jar')],
  ['another context', { ...image('app.conf', 'web.conf'), 'web/web.conf': 'a\n' }],
]);

const SERVICES =
  'services:\n  web:\n    depends_on: [db]\n  db:\n    volumes: ["data:/d", "./x:/x"]\nvolumes:\n  data:\n';
table('Compose', [
  ['a renamed service', { 'compose.yml': edit(SERVICES, '  db:', '  pg:') }, 'compose.yml:-4 undefined-compose-name'],
  ['an unknown volume', { 'compose.yml': edit(SERVICES, '"data', '"pg') }, 'compose.yml:5 undefined-compose-name'],
  ['an override', { 'compose.yml': SERVICES, 'compose.dev.yml': added('services:\n  x:\n    depends_on: [db]\n') }],
]);

const POD = `apiVersion: v1
kind: Pod
spec:
  volumes: [{name: cache}]
  containers:
    - image: a
      volumeMounts: [{name: cache}]
      env:
        - valueFrom: {configMapKeyRef: {name: settings, key: URL}}
`;
const MAP = 'apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: settings\ndata:\n  URL: a\n';
const cluster = (pod, map) => ({ 'k8s/pod.yml': pod, 'k8s/map.yml': map });
table('Kubernetes', [
  [
    'an unknown volume',
    cluster(edit(POD, 'Mounts: [{name: cache', 'Mounts: [{name: tmp'), MAP),
    'k8s/pod.yml:7 undefined-kubernetes-name',
  ],
  ['a renamed ConfigMap', cluster(POD, edit(MAP, 'settings', 'app')), 'k8s/map.yml:-4 undefined-kubernetes-name'],
  ['a renamed key', cluster(POD, edit(MAP, 'URL', 'HOST')), 'k8s/map.yml:-6 undefined-kubernetes-name'],
  ['a name that the cluster may have', cluster(edit(POD, 'settings', 'shared'), MAP)],
]);

const django = (parent) => `from django.db import migrations\ndependencies = [("a", "${parent}")]\n`;
table('migrations', [
  [
    'Flyway',
    { 'db/V1_2__a.sql': 'a\n', 'db/V1.2__b.sql': added('b\n') },
    'db/V1.2__b.sql:1 duplicate-migration-number',
  ],
  ['up and down', { 'migrations/1_a.up.sql': added('a\n'), 'migrations/1_a.down.sql': added('b\n') }],
  ['dates', { 'migrations/20240101_a.sql': 'a\n', 'migrations/20240101_b.sql': added('b\n') }],
  [
    'Django',
    { 'migrations/0002_a.py': django('0001_x'), 'migrations/0002_b.py': added(django('0001_x')) },
    'migrations/0002_b.py:1 duplicate-migration-number',
  ],
  ['Django in order', { 'migrations/0002_a.py': django('0001_x'), 'migrations/0002_b.py': added(django('0002_a')) }],
]);

it('finds a migration number that the target branch has taken since', async () => {
  const [claim] = await claimsOf({ 'migrations/7_b.sql': added('b\n') }, { listTarget: async () => ['007_a.sql'] });
  expect(claim.explanation).toContain('`007_a.sql` on the target branch');
});

it('links the uses of what was removed', async () => {
  const [claim] = await claimsOf({ ...project, 'ci/base.yml': edit(BASE, '.base', '.b') });
  expect(claim.evidence).toEqual([4, 10].map((line) => ({ path: CI, line })));
});

it('calls no file missing where the project cannot be listed', async () => {
  expect(await found(pipeline('build.sh', 'biuld.sh'), {}, false)).toEqual([]);
});

it.each([
  ['jobs:release config contains unknown keys: neds', [], [`${CI}:8 invalid-pipeline`]],
  ['jobs:release config contains unknown keys: neds', ['an earlier error'], []],
  ['Project `a/b` not found or access denied!', [], []],
])("weighs GitLab's lint: %s, after %j", async (error, before, expected) => {
  const lintPipeline = async (side) => (side === 'head' ? [error] : before);
  expect(await found(pipeline('needs', 'neds'), { lintPipeline })).toEqual(expected);
});

it("posts what GitLab's lint says of a merge request", async () => {
  const sound = 'test:\n  script: [echo]\n';
  const broken = `${sound}  wen: manual\n`;
  const { project, open, review } = await startWorld({ files: { [CI]: sound } });
  project.lintErrors.set(broken, ['jobs:test config contains unknown keys: wen']);
  const mr = open({ [CI]: broken });
  await review(mr);
  expect(threadsOf(mr).map(({ notes }) => notes[0])).toMatchObject([
    { position: { new_line: 3 }, body: expect.stringContaining('unknown keys: wen') },
  ]);
});

it.each([
  [{ ...project, 'scripts/build.sh': deleted('true\n') }, 'scripts/build.sh:-1 missing-config-path'],
  [{ ...project, 'ci/base.yml': edit(BASE, '.base', '.b') }, 'ci/base.yml:-1 invalid-pipeline'],
  [pipeline('make dist', 'make pack'), `${CI}:12 undefined-ci-task`],
  [{ Dockerfile: IMAGE, 'app.conf': deleted('a\n') }, 'app.conf:-1 missing-config-path'],
  [{ 'compose.yml': edit(SERVICES, '"data', '"pg') }, 'compose.yml:5 undefined-compose-name'],
])('speaks with no list of the project where reading proves it: %#', async (files, expected) => {
  expect(await found(files, {}, false)).toEqual([expected]);
});
