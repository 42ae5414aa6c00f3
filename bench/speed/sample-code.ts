import type { Files, MergeRequest, Project } from '../../src/stand-in/stand-in.js';
import type { Stage } from '../support/stage.js';

const FUNCTIONS_PER_FILE = 6;

function functionNamed(name: string, call: string): string {
  return `export function ${name}(orders, rate) {
  const open = orders.filter((order) => order.state === 'open');
  let sum = 0;
  for (const order of open) {
    sum += order.cents * order.quantity;
  }
  return ${call}(sum * rate, '${name}');
}
`;
}

function moduleText(index: number): string {
  return Array.from({ length: FUNCTIONS_PER_FILE }, (_, n) => functionNamed(`total${index}_${n}`, 'round')).join('\n');
}

function pathOf(index: number): string {
  return `src/area${index % 20}/module${index}.js`;
}

/** Modules of about 50 lines. */
export function sampleProject(files: number): Files {
  return Object.fromEntries(Array.from({ length: files }, (_, index) => [pathOf(index), moduleText(index)]));
}

/** Adds a function to each of the project's first modules. One in ten, the first among them, has a defect. */
export function sampleChange(files: number, label: string): Files {
  const entries = Array.from({ length: files }, (_, index) => {
    const added = functionNamed(`added${index}_${label}`, index % 10 === 0 ? 'broken' : 'round');
    return [pathOf(index), `${moduleText(index)}\n${added}`];
  });
  return Object.fromEntries(entries);
}

export function openSample({ developer }: Stage, project: Project, files: number): MergeRequest {
  const label = String(project.mergeRequests.length + 1);
  return project.openMergeRequest({ author: developer, title: `Change ${label}`, files: sampleChange(files, label) });
}

/** Every function has a defect. */
export function defectiveModule(functions: number): string {
  return Array.from({ length: functions }, (_, n) => functionNamed(`total${n}`, 'broken')).join('\n');
}
