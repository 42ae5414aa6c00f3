import { posix } from 'node:path';
import type { Spot } from '../../anchors.js';
import { COMMAND_KINDS, definesTasks, FETCHES, inspectScripts } from './commands.js';
import { changedOrAll, type Inspector, missingPath, type Problem, undefinedName } from './problem.js';
import type { Tree } from './tree.js';
import { undefinedContexts } from './workflow-contexts.js';
import { schemaErrors } from './workflow-schema.js';
import type { YamlValue } from './yaml-value.js';

const kind = 'invalid-workflow';
const REFUSED = 'GitHub refuses the workflow, so none of its jobs run.';
const ACTION = /^(\.\/|\$\/|docker:\/\/|https?:\/\/|[\w.-]+\/[^@\s]+@\S+$)/;
const CALLED_WORKFLOW = /\.github\/workflows\/[^/]+\.ya?ml(@|$)/;

const isWorkflow = (path: string): boolean => /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path);

export const workflows: Inspector = {
  name: 'GitHub workflows',
  kinds: [kind, ...COMMAND_KINDS],
  filesAtRisk: changedOrAll(isWorkflow, (path) => isWorkflow(path) || definesTasks(path)),
  async inspect(path, tree) {
    const [workflow] = await tree.yaml(path);
    if (!workflow?.isMap) return [];
    const problems: Problem[] = (await schemaErrors((await tree.read(path)) ?? ''))
      // A repeated key has a check of its own.
      .filter(({ message }) => !message.endsWith('is already defined'))
      .map(({ line, message }) => ({
        ...refusal({ path, line }, message.replace(/\. Located at .*/s, '')),
        group: 'schema',
      }));
    const known = workflow.get('jobs').keys();
    for (const job of workflow.get('jobs').entries().values()) {
      for (const need of job.get('needs').items())
        if (need.text && !known.includes(need.text))
          problems.push(undefinedName(need, { kind, sort: 'job', name: need.text, known, effect: REFUSED }));
      problems.push(...(await callProblems(job, tree)), ...(await stepProblems(workflow, job, tree)));
    }
    // In a workflow of the wrong shape, names only seem to be missing.
    return problems.some(({ group }) => group) ? problems : [...problems, ...undefinedContexts(workflow)];
  },
};

function refusal(at: Spot, reason: string): Problem {
  return {
    at,
    kind,
    name: reason,
    isNearby: true,
    title: 'This workflow is not valid',
    explanation: `Line ${at.line}: ${reason.replace(/\.$/, '')}. ${REFUSED}`,
    advice: "Correct it to fit GitHub's workflow syntax.",
  };
}

/** Of a job that calls another workflow of this repository. */
async function callProblems(job: YamlValue, tree: Tree): Promise<Problem[]> {
  const uses = job.get('uses');
  if (!uses.text) return [];
  if (!ACTION.test(uses.text))
    return [refusal(uses, `\`${uses.text}\` must start with \`./\`, or name a repository and end in \`@ref\``)];
  if (!uses.text.startsWith('./')) return [];
  const path = posix.normalize(uses.text);
  if (tree.lacks(path) && !path.includes('@')) return [missingPath(uses, path, [path], REFUSED)];
  const triggers = (await tree.yaml(path))[0]?.get('on');
  if (!triggers) return [];
  if (![...triggers.keys(), ...triggers.items().map(({ text }) => text)].includes('workflow_call'))
    return [
      { ...refusal(uses, `\`${path}\` has no \`workflow_call\` trigger`), name: 'workflow_call', definedIn: [path] },
    ];
  const inputs = triggers.get('workflow_call', 'inputs').entries();
  const given = job.get('with').entries();
  const has = (names: Map<string, YamlValue>, name: string): boolean =>
    [...names.keys()].some((each) => each.toLowerCase() === name.toLowerCase());
  const known = [...inputs.keys()];
  return [
    ...[...given]
      .filter(([name]) => !has(inputs, name))
      .map(([name, value]) => undefinedName(value, { kind, sort: 'input', name, known, effect: REFUSED }, [path])),
    ...[...inputs]
      .filter(
        ([name, input]) => input.get('required').text === 'true' && !input.get('default').exists && !has(given, name),
      )
      .map(([name, input]) => ({
        ...refusal(uses, `The call of \`${path}\` lacks the required input \`${name}\``),
        other: input.get('required'),
      })),
  ];
}

async function stepProblems(workflow: YamlValue, job: YamlValue, tree: Tree): Promise<Problem[]> {
  const problems: Problem[] = [];
  const defaults = [job, workflow].map((each) => each.get('defaults', 'run', 'working-directory').text);
  let [isCheckedOut, hasFetched] = [false, false];
  for (const step of job.get('steps').items()) {
    const [uses, run] = [step.get('uses'), step.get('run')];
    const action = uses.text ?? '';
    if (action && CALLED_WORKFLOW.test(action))
      problems.push({
        ...refusal(uses, action),
        title: 'A step cannot call a workflow',
        explanation: `\`${action}\` is a workflow, and the \`uses\` of a step takes only an action. The job cannot run.`,
        advice: 'Call it from a job of its own, as `uses: ./.github/workflows/…` in place of `steps`.',
      });
    else if (action && !ACTION.test(action) && !action.includes('${{'))
      problems.push(refusal(uses, `\`${action}\` is none of \`owner/repo@ref\`, \`./path\` and \`docker://image\``));
    else if (action.startsWith('./') && isCheckedOut && tree.lacks(action))
      problems.push({
        ...missingPath(uses, action, [action], 'The job fails at this step.'),
        needsRemoval: hasFetched,
      });

    if (action.startsWith('actions/checkout@')) {
      const isElsewhere = ['repository', 'path', 'ref'].some((key) => step.get('with', key).exists);
      hasFetched ||= isElsewhere;
      isCheckedOut ||= !['repository', 'path'].some((key) => step.get('with', key).exists);
    }
    const folder = step.get('working-directory').text ?? defaults.find(Boolean) ?? '.';
    if (isCheckedOut && run.text && !folder.includes('$') && !step.get('continue-on-error').exists)
      if (/^(bash|sh|pwsh)\b/.test(step.get('shell').text ?? 'bash'))
        problems.push(...(await inspectScripts([run], { folder, hasFetched }, tree)));
    hasFetched ||= /download/.test(action) || FETCHES.test(run.text ?? '');
  }
  return problems;
}
