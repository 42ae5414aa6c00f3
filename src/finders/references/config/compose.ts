import { posix } from 'node:path';
import type { Spot } from '../../anchors.js';
import { missingUnlessBuilt } from './built-files.js';
import { changedOrAll, type Inspector, type Problem, undefinedName } from './problem.js';
import { isSample, type Tree } from './tree.js';
import type { YamlValue } from './yaml-value.js';

const kind = 'undefined-compose-name';
const effect = 'Compose refuses to start the project.';
const MAX_FILES = 50;

const isCompose = (path: string): boolean => /(^|[/.-])compose([.-][\w.-]+)?\.ya?ml$/.test(path);
const isMainFile = (path: string): boolean => /(^|\/)(docker-)?compose\.ya?ml$/.test(path);

interface Use {
  at: Spot;
  section: 'services' | 'volumes' | 'networks' | 'secrets' | 'configs';
  name: string | undefined;
}

export const compose: Inspector = {
  name: 'Compose',
  kinds: [kind, 'missing-config-path'],
  filesAtRisk: changedOrAll((path) => isCompose(path) && !isSample(`${posix.dirname(path)}/`), isCompose),
  async inspect(path, tree) {
    const services = [...((await tree.yaml(path))[0]?.get('services').entries().values() ?? [])];
    if (services.length === 0) return [];
    // Files are laid over each other on the command line, so another one may hold the definition.
    const layers = tree.likelyPaths.filter(
      (other) =>
        isCompose(other) &&
        (!isMainFile(path) || posix.dirname(path).startsWith(posix.dirname(other).replace(/^\.$/, ''))),
    );
    if (layers.length > MAX_FILES) return [];
    const documents = await Promise.all(layers.map(async (layer) => (await tree.yaml(layer))[0]));
    const builds = isMainFile(path) ? services.flatMap((service) => missingBuildFile(service, tree)) : [];
    if (documents.some((document) => (document ? document.get('include').exists : tree.paths))) return builds;
    const undefinedNames = services.flatMap(usesOf).flatMap(({ at, section, name }) => {
      const known = documents.flatMap((document) => document?.get(section).keys() ?? []);
      if (!name || !/^\w[\w.-]+$/.test(name) || name === 'default' || known.includes(name)) return [];
      const problem = undefinedName(at, { kind, sort: section.slice(0, -1), name, known, effect }, layers);
      return { ...problem, needsRemoval: !tree.paths && !isMainFile(path) };
    });
    return [...builds, ...undefinedNames];
  },
};

function usesOf(service: YamlValue): Use[] {
  const named = (key: string, section: Use['section']): Use[] => {
    const list = service.get(key);
    if (!list.isMap)
      return list.items().map((at) => ({ at, section, name: (at.text ?? at.get('source').text)?.split(':')[0] }));
    return [...list.entries()]
      .filter(([, value]) => value.get('required').text !== 'false' && !value.tag)
      .map(([name, { path, keyLine }]) => ({ at: { path, line: keyLine }, section, name }));
  };
  const mode = service.get('network_mode');
  return [
    ...named('depends_on', 'services'),
    ...named('links', 'services'),
    ...named('networks', 'networks'),
    ...named('secrets', 'secrets'),
    ...named('configs', 'configs'),
    { at: mode, section: 'services', name: /^service:(.+)/.exec(mode.text ?? '')?.[1] },
    ...service
      .get('volumes')
      .items()
      .map((at): Use => {
        const name = at.get('type').text === 'volume' ? at.get('source').text : /^([^:]+):\//.exec(at.text ?? '')?.[1];
        return { at, section: 'volumes', name };
      }),
  ];
}

function missingBuildFile(service: YamlValue, tree: Tree): Problem[] {
  const build = service.get('build');
  const [context, file] = [build.isMap ? build.get('context') : build, build.get('dockerfile')];
  if (!build.exists || build.get('dockerfile_inline').exists) return [];
  const name = posix.join(context.text ?? '.', file.text ?? 'Dockerfile');
  const path = posix.join(posix.dirname(service.path), name);
  if (!/^[\w.][\w./-]*$/.test(name) || file.text?.startsWith('/') || !tree.lacks(path)) return [];
  const problem = missingUnlessBuilt(file.exists ? file : context, name, [path], 'The service cannot be built.', tree);
  return [{ ...problem, needsRemoval: !file.exists }];
}
