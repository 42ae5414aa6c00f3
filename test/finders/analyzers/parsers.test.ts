import { beforeAll, describe, expect, it } from 'vitest';
import { changeOfCase } from '../../../src/eval/cases.js';
import { dockerfile } from '../../../src/finders/analyzers/dockerfile/dockerfile.js';
import { shell } from '../../../src/finders/analyzers/shell/shell.js';
import { sql } from '../../../src/finders/analyzers/sql/sql.js';
import { selectFiles } from '../../../src/review/select-files.js';
import { subjectOf } from '../../../src/review/subject.js';

type Row = [path: string, before: string | null, after: string, expected?: string];

const BASH = '#!/usr/bin/env bash\n';
const SH = '#!/bin/sh\n';
const FROM = 'FROM alpine\n';
const BROKEN_SQL = 'CREATE TABLE a (\n  id int,\n);\n';

const SHELL: Row[] = [
  ['bin/deploy', `${BASH}a\n`, `${BASH}a\n  && b\n`, 'shell-syntax 3'],
  ['bin/no-end', `${BASH}if a; then\n  b\nfi\nc\nd\n`, `${BASH}if a; then\n  b\nc\nd\ne\n`, 'shell-syntax 4 removed'],
  ['bin/far', `${BASH}a\nif b; then\nc\nd\ne\nf\nfi\n`, `${BASH}z\nif b; then\nc\nd\ne\nf\nfj\n`, 'shell-syntax 8'],
  ['bin/quote', null, `${BASH}echo "a\n`, 'shell-syntax 2'],
  ['bin/indented-end', null, `${BASH}cat <<END\na\n  END\nb\n`, 'shell-syntax 2'],
  ['array.sh', `${SH}a\n`, `${SH}a\nb=(1 2)\n`, 'bash-in-sh 3'],
  ['to-sh.sh', `${BASH}cat <<< a\n`, `${SH}cat <<< a\n`, 'bash-in-sh 1'],
  ['array-in-bash.sh', null, `${BASH}b=(1 2)\n`],
  ['no-shebang.sh', null, 'b=(1 2)\n'],
  ['habit.sh', `${SH}a=(1)\n`, `${SH}b=(2)\na=(1)\n`],
  ['waived.sh', null, `${SH}# shellcheck disable=SC3030\nb=(1 2)\n`],
  ['declared.sh', null, `${SH}# shellcheck shell=bash\nb=(1 2)\n`],
  ['said-by-rules.sh', `${BASH}a\n`, `${BASH}a\necho "b\n`],
  ['bin/zsh', null, '#!/bin/zsh\nif a; then\nfi\n'],
  ['bin/python', null, '#!/usr/bin/env python3\nprint(1)\nif a:\n'],
  ['bin/subshells', null, `${BASH}((cd a); b)\n`],
  ['bin/archive', null, `${BASH}tail -n +4 "$0"\nexit 0\n)("\n`],
  ['bin/jinja', null, `${BASH}{% if a %}\nfi\n`],
  ['bin/was-broken', `${BASH}fi\n`, `${BASH}a\nfi\n`],
];

const DOCKER: Row[] = [
  ['a/Dockerfile', `${FROM}RUN a\n`, `${FROM}RUN a\n  && b\n  && c\n`, 'dockerfile-syntax 3'],
  ['b/Dockerfile', `${FROM}RUN a \\\n  b\n`, `${FROM}RUN a c\n  b\n`, 'dockerfile-syntax 2'],
  ['Dockerfile.dev', null, `${FROM}COPY --form=a b c\n`, 'dockerfile-syntax 2'],
  ['api.dockerfile', null, `${FROM}HEALTHCHECK --interval=30 CMD a\n`, 'dockerfile-syntax 2'],
  ['Containerfile', null, `${FROM}CMD ['a', 'b']\n`, 'exec-form-not-json 2'],
  ['c/Dockerfile', null, `${FROM}COPY a b .\nCOPY --future-flag a b\nRUN cat << END\nx\nEND\n`],
  ['d/Dockerfile', null, `# syntax=example/frontend\n${FROM}INCLUDE a\n`],
  ['e/Dockerfile', null, `${FROM}{{#labels}}\nLABEL {{.}}\n`],
  ['Dockerfile.j2', null, `${FROM}WHAT a\n`],
];

const SQL: Row[] = [
  ['migrations/postgres/1.sql', null, `-- 😀😀😀😀\n${BROKEN_SQL}`, 'sql-syntax 4'],
  ['migrations/postgres/2.sql', null, "SELECT 1;\nSELECT 'a;\nSELECT 2;\n", 'sql-syntax 2'],
  ['migrations/postgres/3.sql', null, 'CREATE TABLE $' + '{schema}.a (id int);\n'],
  ['migrations/postgres/4.sql', null, '\\set a 1\nSELECT :a;\n'],
  ['migrations/postgres/5.sql', null, '-- migrate:up\nCREATE TABLE a ()\n-- migrate:down\nDROP TABLE a\n'],
  ['migrations/postgres/6.sql', null, 'SELECT 1,; -- noqa: PRS\n'],
  ['migrations/mysql/1.sql', null, 'CREATE TABLE `a` (id int);\n'],
  ['a/migrations/1.sql', 'CREATE TABLE b (c jsonb);\n', 'CREATE TABLE b (c jsonb);\n'],
  ['a/migrations/2.sql', null, BROKEN_SQL, 'sql-syntax 3'],
  ['unknown/migrations/1.sql', null, BROKEN_SQL],
  ['fork/migrations/1.sql', 'CREATE TABLE b (c jsonb) SPLIT 2;\n', 'CREATE TABLE b (c jsonb) SPLIT 2;\n'],
  ['fork/migrations/2.sql', null, 'CREATE TABLE d (e int) SPLIT 2;\n'],
  ['prisma/migrations/migration_lock.toml', null, 'provider = "postgresql"\n'],
  ['prisma/migrations/1_a/migration.sql', null, BROKEN_SQL, 'sql-syntax 3'],
];

describe.each([
  ['shell', shell, SHELL],
  ['Dockerfiles', dockerfile, DOCKER],
  ['SQL migrations', sql, SQL],
])('%s', (_, check, rows) => {
  let claims = [];
  beforeAll(async () => {
    const files = rows.map(([path, before, after]) => ({ path, before, after }));
    const change = changeOfCase({ title: 'A change', files, whole: true });
    claims = await check.find(subjectOf(change, (await selectFiles(change)).files, { ignore: [] }), {});
  }, 60_000);

  it.each(rows.map(([path, , , expected]) => [path, expected ?? 'nothing']))('says of %s: %s', (path, expected) => {
    const said = claims
      .filter(({ file }) => file.path === path)
      .map(({ kind, line, removedIndex }) => `${kind} ${line}${removedIndex === undefined ? '' : ' removed'}`);
    expect(said.join() || 'nothing').toBe(expected);
  });
});
