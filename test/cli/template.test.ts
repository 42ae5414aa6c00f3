import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';

const [PLAIN, COMPONENT] = ['nitless.gitlab-ci.yml', 'nitless.yml'].map((name) =>
  readFileSync(`templates/${name}`, 'utf8'),
);
const plainJob = parse(PLAIN).nitless;

function componentJob(inputs = {}) {
  const { spec } = parseAllDocuments(COMPONENT)[0].toJS();
  const filled = COMPONENT.replace(/\$\[\[ inputs\.(\w+) ]]/g, (_, name) => inputs[name] ?? spec.inputs[name].default);
  const jobs = parseAllDocuments(filled, { uniqueKeys: false })[1].toJS();
  const { extends: parent, ...job } = jobs.nitless;
  return { ...jobs[parent], ...job };
}

const EVENTS = {
  request: { CI_PIPELINE_SOURCE: 'merge_request_event' },
  branch: { CI_PIPELINE_SOURCE: 'push', CI_COMMIT_BRANCH: 'topic' },
  byHand: { CI_PIPELINE_SOURCE: 'web', CI_COMMIT_BRANCH: 'topic' },
  main: { CI_PIPELINE_SOURCE: 'push', CI_COMMIT_BRANCH: 'main' },
  tag: { CI_PIPELINE_SOURCE: 'push', CI_COMMIT_TAG: 'v1' },
  schedule: { CI_PIPELINE_SOURCE: 'schedule', CI_COMMIT_BRANCH: 'topic' },
};

function ruleFor(rules, event) {
  const variables = { CI_DEFAULT_BRANCH: 'main', ...EVENTS[event] };
  const read = (word) => (word.startsWith('$') ? variables[word.slice(1)] : JSON.parse(word));
  const holds = ([left, operator, right]) =>
    operator ? (read(left) === read(right)) === (operator === '==') : read(left);
  return rules.find((rule) => rule.if.split(' && ').every((term) => holds(term.split(' '))));
}

/** The jobs of the pipeline that GitLab would make, after its lib/gitlab/ci/pipeline/chain. */
function pipelineFor(event, { workflow, stages = ['build', 'test', 'deploy'], ...jobs }) {
  if (workflow && !ruleFor(workflow.rules, event)) return [];
  const all = Object.entries(jobs);
  for (const [, { stage }] of all) expect(['.pre', ...stages, '.post']).toContain(stage);
  const chosen = all.filter(([, { rules }]) => (rules ? ruleFor(rules, event) : workflow || event !== 'request'));
  return chosen.some(([, { stage }]) => stages.includes(stage)) ? chosen.map(([name]) => name) : [];
}

const FOR_REQUESTS = { if: '$CI_PIPELINE_SOURCE == "merge_request_event"' };
const FOR_MAIN = { if: '$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH' };
const unit = { stage: 'test' };

describe.each([
  ['no rules', { unit }, ['branch', 'byHand', 'main']],
  ['workflow rules', { workflow: { rules: [FOR_REQUESTS, FOR_MAIN] }, unit }, ['request', 'main']],
  ['merge request rules on its jobs', { unit: { ...unit, rules: [FOR_REQUESTS] } }, ['request']],
  ['no test stage', { stages: ['check'], unit: { stage: 'check' } }, ['branch', 'byHand', 'main']],
  ['releases only', { unit: { ...unit, rules: [{ if: '$CI_COMMIT_TAG' }] } }, []],
])('a project with %s', (_name, project, joined) => {
  it('gets the job in the pipelines that it has, and no other pipeline', () => {
    for (const event of Object.keys(EVENTS)) {
      const expected = [...pipelineFor(event, project), ...(joined.includes(event) ? ['nitless'] : [])];
      expect(pipelineFor(event, { ...project, nitless: plainJob }), event).toEqual(expected);
    }
  });

  it('gets no merge request pipeline without its tests when it names a stage', () => {
    const jobs = pipelineFor('request', { ...project, nitless: componentJob({ stage: project.unit.stage }) });
    expect(jobs).not.toEqual(['nitless']);
  });
});

it('runs in a named stage under workflow rules, and as the only job of a project', () => {
  const nitless = componentJob({ stage: 'test' });
  expect(pipelineFor('request', { workflow: { rules: [FOR_REQUESTS] }, unit, nitless })).toEqual(['unit', 'nitless']);
  expect(pipelineFor('branch', { nitless })).toEqual(['nitless']);
});

it('is the same job in both files, and takes its inputs', () => {
  expect(componentJob()).toEqual(plainJob);
  expect(componentJob({ image: 'tools/nitless:1', gate: 'major' })).toMatchObject({
    image: { name: 'tools/nitless:1' },
    script: [expect.anything(), expect.stringContaining(':-major}')],
  });
});

it("inherits no defaults, waits for no job, and cannot fail the default branch's pipeline", () => {
  expect(plainJob).toMatchObject({ inherit: { default: false }, needs: [] });
  const mayFail = ['request', 'branch', 'main'].filter((event) => ruleFor(plainJob.rules, event).allow_failure);
  expect(mayFail).toEqual(['main']);
});

it('cites a page that exists', () => {
  const pages = `${PLAIN}${COMPONENT}`.match(/docs\/\w+\.md/g);
  expect(pages.map((page) => existsSync(page))).toEqual([true, true]);
});
