import { type Problem, undefinedName } from './problem.js';
import type { YamlValue } from './yaml-value.js';

const EMPTY = 'The expression is always empty.';
const ACCESS = /(?<![\w.-])(steps|needs|inputs)\.([\w-]+)(?:\.outputs\.([\w-]+))?/g;

/** Expressions that read a step, a job, an output or an input which is not there. */
export function undefinedContexts(workflow: YamlValue): Problem[] {
  const jobs = workflow.get('jobs');
  const inputs = ['workflow_call', 'workflow_dispatch'].flatMap((event) => workflow.get('on', event, 'inputs').keys());
  return [...jobs.entries().values()].flatMap((job) => {
    const steps = job.get('steps').items();
    const conditions = [job, ...steps].map((each) => each.get('if').text);
    const texts = (values: YamlValue[]): string[] => values.flatMap(({ text }) => text ?? []);
    const scopes = {
      steps: { sort: 'step id', known: texts(steps.map((step) => step.get('id'))) },
      needs: { sort: '`needs` entry', known: texts(job.get('needs').items()) },
      inputs: { sort: 'input', known: inputs },
    };
    return job.nested().flatMap((value) =>
      expressionsOf(value.text ?? '', conditions.includes(value.text)).flatMap(({ code, offset }) =>
        [...code.matchAll(ACCESS)].flatMap(([, scope, name = '', output]) => {
          const at = { path: value.path, line: value.lineAt(offset) };
          const unlessKnown = (wanted: string, sort: string, known: string[]): Problem[] =>
            known.some((each) => each.toLowerCase() === wanted.toLowerCase())
              ? []
              : [undefinedName(at, { kind: 'invalid-workflow', sort, name: wanted, known, effect: EMPTY })];
          const { sort, known } = scopes[scope as keyof typeof scopes];
          const hasOwnOutputs = scope === 'needs' && output && jobs.get(name, 'steps').exists;
          return [
            ...unlessKnown(name, sort, known),
            ...(hasOwnOutputs ? unlessKnown(output, `\`${name}\` output`, jobs.get(name, 'outputs').keys()) : []),
          ];
        }),
      ),
    );
  });
}

/** Without their strings. One with a fallback is left out, as it expects an empty value. */
function expressionsOf(text: string, isCondition: boolean): { code: string; offset: number }[] {
  return [...text.matchAll(isCondition ? /^(.*)$/gs : /\$\{\{(.{1,2000}?)\}\}/gs)]
    .filter(({ index }) => !/^\s*#/.test(text.slice(text.lastIndexOf('\n', index) + 1, index)))
    .map(({ 1: code = '', index }) => ({ code: code.replace(/'[^']*'/g, ''), offset: index }))
    .filter(({ code }) => isCondition || !code.includes('||'));
}
