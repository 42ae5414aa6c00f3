import { createHash } from 'node:crypto';

/** One for each finder that a scripted model can drive or that needs none. */
export const DEFECT_KINDS = ['model', 'rule', 'secret'] as const;

/** A defect in a function and file of its own. Its name is on the faulty line, wherever that line moves. */
export interface Defect {
  name: string;
  kind: (typeof DEFECT_KINDS)[number];
  path: string;
  linesAbove: number;
  state: 'live' | 'fixed' | 'deleted';
  /** A person resolved its thread. */
  isDismissed: boolean;
}

export const DEFECT_NAME = /\bd\d+x\d+\b/;

export function plantedToken({ name }: Defect): string {
  return `glpat-${createHash('sha256').update(name).digest('hex').slice(0, 20)}`;
}

export function sourceOf(defect: Defect): string {
  const above = Array.from({ length: defect.linesAbove }, (_, index) => `export const LIMIT_${index} = ${index};`);
  return `${[...above, `export function total_${defect.name}(${defect.name}) {`, ...bodyOf(defect), '}'].join('\n')}\n`;
}

function bodyOf(defect: Defect): string[] {
  const { name, kind } = defect;
  const isLive = defect.state === 'live';
  switch (kind) {
    case 'model':
      return [`  const sum = add(${name});`, `  return ${isLive ? 'broken' : 'round'}(sum, ${name});`];
    case 'rule':
      return [
        '  let sum = 0;',
        `  for (let i = 0; i ${isLive ? '<=' : '<'} ${name}.length; i++) {`,
        `    sum += ${name}[i].cents;`,
        '  }',
        '  return sum;',
      ];
    case 'secret':
      return [`  return upload(${name}, ${isLive ? `'${plantedToken(defect)}'` : 'process.env.TOKEN'});`];
  }
}
