import type { Check } from '../../check.js';
import type { Subject } from '../../finder.js';
import { callAt, unfitCall } from './calls.js';
import { type Candidate, oneClaimPerCause } from './candidate.js';
import { alteredNames, closureOf, usersOf } from './closure.js';
import { isPython } from './diagnostic.js';
import { localAt, unsetLocal } from './locals.js';
import { missingAttribute, missingModuleName } from './members.js';
import { runPyright } from './run-pyright.js';
import { Scene } from './scene.js';
import { enclosing, modulesOf, openAll, type Site, sitesOf } from './site.js';
import { slimmed } from './slim.js';

async function weigh(site: Site, scene: Scene): Promise<Candidate | undefined> {
  if (site.rule === 'reportCallIssue') return unfitCall(site, scene);
  if (site.rule !== 'reportAttributeAccessIssue') return unsetLocal(site, scene);
  return (await missingAttribute(site, scene)) ?? missingModuleName(site, scene);
}

/** The same on both sides of a change, wherever the code has moved. */
function keyOf(site: Site): string {
  if (site.rule === 'reportAttributeAccessIssue') return site.message;
  if (site.rule === 'reportCallIssue') return `${site.message} ${callAt(site)?.field('function')?.text()}`;
  return `${site.rule} ${localAt(site)?.text()} ${enclosing(site.node, 'function_definition')?.field('name')?.text()}`;
}

async function keysInBase(
  paths: readonly string[],
  { change, lookups }: Subject,
  signal?: AbortSignal,
): Promise<Set<string>> {
  const open = modulesOf(change.base);
  // Code in a new file may have come from any of the others.
  const isAnyNew = change.files.some(({ path, status }) => status === 'added' && paths.includes(path));
  const sources = isAnyNew ? change.files.filter(({ status }) => status !== 'added').map(({ oldPath }) => oldPath) : [];
  const oldPaths = paths.map((path) => change.files.find((file) => file.path === path)?.oldPath ?? path);
  const checked = [...oldPaths, ...sources.filter(isPython)];
  const found = await runPyright(await closureOf(checked, lookups.base, open), checked, signal);
  return new Set((await sitesOf(found, open)).map(keyOf));
}

/** Mistakes that take types, or a second file, to see. */
export const pyright: Check = {
  name: 'Pyright',
  kinds: ['missing-attribute', 'missing-module-name', 'unfit-call', 'unset-on-a-path', 'none-on-a-path'],
  async find(subject, { signal, lead }) {
    const files = subject.files.filter(({ path, partial }) => isPython(path) && !partial);
    if (files.length === 0) return [];
    const open = modulesOf(subject.change.head);
    const checked = [...files.map(({ path }) => path), ...(await usersOf(files, subject.lookups.head))];
    const texts = await closureOf(checked, subject.lookups.head, open);
    const scene = new Scene(subject, open, await openAll(texts.keys(), open));
    const names = files.flatMap(alteredNames);
    for (const module of await openAll(checked, open))
      if (texts.has(module.path)) texts.set(module.path, slimmed(module, scene.changed(module.path), names));
    const candidates: Candidate[] = [];
    for (const site of await sitesOf(await runPyright(texts, checked, signal), open)) {
      const candidate = await weigh(site, scene);
      if (candidate) candidates.push(candidate);
      else if (scene.changed(site.path)?.added.has(site.line))
        lead?.({ path: site.path, line: site.line, text: `Pyright: ${site.message.split('\n')[0]}` });
    }
    if (candidates.length === 0) return [];
    const paths = candidates.map(({ site }) => site.path);
    const old = await keysInBase(paths, subject, signal);
    return oneClaimPerCause(candidates.filter(({ site }) => !old.has(keyOf(site))));
  },
};
