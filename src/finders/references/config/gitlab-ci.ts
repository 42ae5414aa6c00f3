import type { Spot } from '../../anchors.js';
import { COMMAND_KINDS, definesTasks, inspectScripts } from './commands.js';
import { PIPELINE_FILE, Pipeline, REFUSED } from './pipeline.js';
import { type Inspector, isGone, missingPath, type Problem, undefinedName } from './problem.js';
import { isYaml, type Tree } from './tree.js';
import type { YamlValue } from './yaml-value.js';

const NOT_A_JOB = /^(\.|(default|include|stages|variables|workflow|image|services|cache|(before|after)_script|spec)$)/;
const DEFAULT_STAGES = ['build', 'test', 'deploy'];

export const gitlabCi: Inspector = {
  name: 'GitLab CI',
  kinds: ['invalid-pipeline', ...COMMAND_KINDS],
  filesAtRisk: (changed, head) =>
    changed.some((diff) => isGone(diff) || isYaml(diff.path) || definesTasks(diff.path)) && !head.lacks(PIPELINE_FILE)
      ? [PIPELINE_FILE]
      : [],
  async inspect(path, tree) {
    const pipeline = await Pipeline.load(path, tree);
    const jobs = [...pipeline.definitions.keys()].filter((name) => !NOT_A_JOB.test(name));
    const problems = [...pipeline.missingIncludes, ...stageProblems(pipeline, jobs)];
    if (!pipeline.isOpen) problems.push(...jobs.flatMap((job) => undefinedJobs(pipeline, job, jobs)));
    for (const job of jobs)
      problems.push(...missingChildren(pipeline, job, tree), ...(await scriptProblems(pipeline, job, tree)));
    return problems;
  },
};

function notDefined({ files }: Pipeline, at: Spot, sort: string, name: string, known: string[]): Problem[] {
  if (known.includes(name) || name.includes('$')) return [];
  return [undefinedName(at, { kind: 'invalid-pipeline', sort, name, known, effect: REFUSED }, files)];
}

const isWhollyKnown = (pipeline: Pipeline, job: string): boolean =>
  pipeline.lineage(job).every((name) => pipeline.definitions.has(name));

/** The jobs of this pipeline that a job must wait for. */
function prerequisites(pipeline: Pipeline, job: string): YamlValue[] {
  return ['needs', 'dependencies']
    .flatMap((key) => pipeline.keyword(job, key) ?? [])
    .flatMap((list) => (list.tag ? [] : list.items()))
    .filter((need) => !['project', 'pipeline'].some((key) => need.get(key).exists))
    .filter((need) => need.get('optional').text !== 'true')
    .map((need) => (need.isMap ? need.get('job') : need))
    .filter(({ text }) => text !== undefined);
}

function stageProblems(pipeline: Pipeline, jobs: string[]): Problem[] {
  const lists = pipeline.definitions.get('stages') ?? [];
  const isInRoot = lists[0]?.path === pipeline.files[0];
  if (!isInRoot && pipeline.isOpen) return [];
  // Includes can have rules, so any of their lists may be the one in force.
  const written = (isInRoot ? lists.slice(0, 1) : lists).flatMap((list) => list.nested());
  if (written.some(({ tag, text }) => tag || text?.includes('$'))) return [];
  const stages = ['.pre', ...(lists.length > 0 ? written.flatMap(({ text }) => text ?? []) : DEFAULT_STAGES), '.post'];
  const rank = (job: string): number => stages.indexOf(pipeline.keyword(job, 'stage')?.text ?? '');
  return jobs.flatMap((job) => {
    const [definition] = pipeline.definitions.get(job) ?? [];
    const stage = pipeline.keyword(job, 'stage');
    if (!definition?.isMap || (pipeline.isOpen && stage?.path !== pipeline.files[0])) return [];
    if (!isWhollyKnown(pipeline, job) && !definition.get('stage').exists) return [];
    if (!stage)
      return notDefined(pipeline, { path: definition.path, line: definition.keyLine }, 'default stage', 'test', stages);
    if (stage.text === undefined) return [];
    if (rank(job) < 0) return notDefined(pipeline, stage, 'stage', stage.text, stages);
    const tooLate = prerequisites(pipeline, job).filter(({ text = '' }) => rank(text) > rank(job));
    return (pipeline.isOpen || (!isInRoot && lists.length > 1) ? [] : tooLate).map((need) => ({
      at: need,
      other: stage,
      kind: 'invalid-pipeline',
      name: `${job} ${need.text}`,
      isNearby: true,
      title: `\`${job}\` waits for a job of a later stage`,
      explanation: `\`${need.text}\` runs in a stage after \`${stage.text}\`. ${REFUSED}`,
      advice: 'Move one of the jobs, or reorder the stages.',
    }));
  });
}

function undefinedJobs(pipeline: Pipeline, job: string, jobs: string[]): Problem[] {
  const all = [...pipeline.definitions.keys()];
  const lineage = pipeline.lineage(job);
  const references = [...lineage, 'default']
    .flatMap((name) => pipeline.definitions.get(name) ?? [])
    .flatMap((definition) => definition.nested())
    .filter(({ tag }) => tag === '!reference');
  return [
    ...lineage
      .flatMap((name) => pipeline.parents(name))
      .flatMap((parent) => (parent.text ? notDefined(pipeline, parent, 'template', parent.text, all) : [])),
    // One of several parallel jobs is named `test 1/3` or `test: [a, b]`.
    ...prerequisites(pipeline, job)
      .filter(({ text = '' }) => !jobs.includes(text.replace(/( \d+\/\d+|: \[.*\])$/, '')))
      .flatMap((need) => notDefined(pipeline, need, 'job', need.text ?? '', jobs)),
    ...references.flatMap((reference) => {
      const [name = '', key] = reference.items().map(({ text }) => text);
      if (!all.includes(name)) return notDefined(pipeline, reference, 'template', name, all);
      if (key === undefined || !isWhollyKnown(pipeline, name)) return [];
      const keys = pipeline
        .lineage(name)
        .flatMap((each) => pipeline.definitions.get(each)?.flatMap((at) => at.keys()) ?? []);
      return notDefined(pipeline, reference, `\`${name}\` section`, key, keys);
    }),
  ];
}

function missingChildren(pipeline: Pipeline, job: string, tree: Tree): Problem[] {
  return (pipeline.keyword(job, 'trigger')?.get('include').items() ?? []).flatMap((include) => {
    const local = include.isMap ? include.get('local') : include;
    const path = local.text?.replace(/^\/+/, '') ?? '';
    return /^[\w./-]+$/.test(path) && tree.lacks(path)
      ? missingPath(local, path, [path], 'The child pipeline cannot start.')
      : [];
  });
}

async function scriptProblems(pipeline: Pipeline, job: string, tree: Tree): Promise<Problem[]> {
  if (!isWhollyKnown(pipeline, job) || pipeline.keyword(job, 'allow_failure')?.text === 'true') return [];
  const variables = [pipeline.keyword(job, 'variables'), ...(pipeline.definitions.get('variables') ?? [])];
  if (variables.some((each) => /^(none|empty)$/.test(each?.get('GIT_STRATEGY').text ?? ''))) return [];
  const inherited = pipeline.keyword('default', 'before_script') ?? pipeline.definitions.get('before_script')?.[0];
  const before = pipeline.keyword(job, 'before_script') ?? (pipeline.keyword(job, 'inherit') ? undefined : inherited);
  const lines = [before, pipeline.keyword(job, 'script')].flatMap((part) => (part ? linesOf(pipeline, part) : []));
  const unknown = lines.indexOf(undefined);
  const known = lines.slice(0, unknown < 0 ? undefined : unknown).filter((line) => line !== undefined);
  return inspectScripts(known, { folder: '.', hasFetched: false }, tree);
}

/** Undefined stands for lines that cannot be seen. */
function linesOf(pipeline: Pipeline, script: YamlValue, depth: number = 0): (YamlValue | undefined)[] {
  if (script.text !== undefined) return [script];
  if (depth > 3 || script.isMap) return [undefined];
  if (!script.tag) return script.items().flatMap((item) => linesOf(pipeline, item, depth + 1));
  const [name = '', key = '', ...keys] = script.items().map(({ text = '' }) => text);
  const target = pipeline.keyword(name, key)?.get(...keys);
  return target ? linesOf(pipeline, target, depth + 1) : [undefined];
}
