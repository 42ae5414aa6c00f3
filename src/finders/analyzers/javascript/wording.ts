import type { Claim } from '../../finding.js';
import type { Problem } from './problem.js';

type Wording = Pick<Claim, 'severity' | 'title' | 'explanation' | 'advice'>;

/** `isAtUse`: the thread is on the line that fails, and not on the one that made it fail. */
export function wordingOf(problem: Problem, isAtUse: boolean): Wording {
  const name = `\`${problem.name}\``;
  const use = isAtUse ? 'this line' : `\`${problem.path}:${problem.line}\``;
  const home = `\`${problem.home?.path}\``;
  const say = (title: string, explanation: string, advice: string): Wording => ({
    severity: problem.kind === 'duplicate-key' ? 'minor' : 'major',
    title,
    explanation,
    advice,
  });
  const absent = (title: string, explanation: string, advice: string): Wording => {
    if (!isAtUse)
      return say(`${name} is removed but still used`, explanation, 'Keep it, or change what still uses it.');
    return say(title, explanation, problem.meant ? `Write \`${problem.meant}\`, if that is what was meant.` : advice);
  };
  switch (problem.kind) {
    case 'undefined-name':
      return absent(
        `${name} is not defined`,
        problem.within
          ? `The component defines no ${name}, so the template gets \`undefined\` for it on ${use}.`
          : `Nothing in scope declares or imports ${name}, so ${use} throws a \`ReferenceError\` when it runs.`,
        'Declare or import it, or use the name that was meant.',
      );
    case 'missing-export':
      return absent(
        problem.name === 'default' ? 'The module has no default export' : `${name} is not exported`,
        `${home} does not export ${name}, so ${use} fails to load or gets \`undefined\`.`,
        'Export it, or use a name that the module has.',
      );
    case 'missing-member': {
      const owner = problem.owner ? `\`${problem.owner}\`` : `The ${problem.within ?? 'class'}`;
      return absent(
        `${owner} has no ${name}`,
        `${owner} does not define ${name} and nothing sets it, so ${use} gets \`undefined\`. Calling it or reading from it throws.`,
        'Define it, or use the member that was meant.',
      );
    }
    case 'possibly-null':
      return say(
        `${name} can still be without a value`,
        `${name} starts without a value on line ${problem.home?.line} and gets one only under a condition. When that does not hold, ${use} throws a \`TypeError\`.`,
        'Start it with an empty value, or check it before the use.',
      );
    case 'used-before-definition':
      return say(
        `${name} is used before it is defined`,
        `${name} is declared on line ${problem.home?.line} and has no value yet when ${use} runs, which throws a \`ReferenceError\`.`,
        'Move the declaration above the use.',
      );
    case 'constant-reassigned':
      return say(
        `${name} cannot be assigned to`,
        `${name} is a constant or an import, so the assignment on ${use} throws a \`TypeError\`.`,
        'Declare it with `let`, or assign to a new variable.',
      );
    case 'call-mismatch':
      return say(
        `A call of ${name} does not fit its parameters`,
        `${name} takes ${problem.counts?.expected} and ${use} passes ${problem.counts?.given}, which the compiler refuses.`,
        'Make the call and the parameters agree.',
      );
    case 'duplicate-declaration':
      return say(
        `${name} is declared twice`,
        `The same scope declares ${name} twice, so the file fails to load or the later one replaces the earlier.`,
        'Delete or rename one of the two.',
      );
    case 'duplicate-key':
      return say(
        `The key ${name} is given twice`,
        `The object has ${name} twice with different values, and the later one silently replaces the earlier.`,
        'Delete or rename one of the two.',
      );
    case 'await-outside-async':
      return say(
        '`await` in a function that is not `async`',
        `The function around ${use} is not \`async\`, so the whole file fails to load.`,
        'Make the function `async`.',
      );
  }
}
