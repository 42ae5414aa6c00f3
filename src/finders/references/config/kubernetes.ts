import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { type Inspector, type Problem, undefinedName } from './problem.js';
import { isSample, isYaml, type Tree } from './tree.js';
import type { YamlValue } from './yaml-value.js';

const kind = 'undefined-kubernetes-name';
const MAX_FILES = 100;

/** Where a manifest names another object: its kind, then the keys that lead to the name. */
const REFERENCES = [
  ['ConfigMap', 'configMapKeyRef', 'name'],
  ['ConfigMap', 'configMapRef', 'name'],
  ['ConfigMap', 'configMap', 'name'],
  ['Secret', 'secretKeyRef', 'name'],
  ['Secret', 'secretRef', 'name'],
  ['Secret', 'secret', 'secretName'],
  ['PersistentVolumeClaim', 'persistentVolumeClaim', 'claimName'],
  ['Service', 'service', 'name'],
] as const;

const namesOf = (list: YamlValue): string[] => list.items().flatMap((item) => item.get('name').text ?? []);
const isObject = (object: YamlValue, sort: string, name: string): boolean =>
  object.get('kind').text === sort && object.get('metadata', 'name').text === name;

export const kubernetes: Inspector = {
  name: 'Kubernetes',
  kinds: [kind],
  filesAtRisk(changed, head) {
    const paths = changed.map(({ path }) => path).filter((path) => isYaml(path) && !isSample(path));
    return [...paths, ...[...new Set(paths.map(posix.dirname))].flatMap((folder) => yamlIn(folder, head))];
  },
  async inspect(path, tree) {
    const objects = await objectsIn([path], tree);
    if (objects.length === 0) return [];
    const siblings = yamlIn(posix.dirname(path), tree);
    const around = await objectsIn(siblings, tree);
    // A patch holds only part of an object.
    const whole = /patch|overlay/i.test(path) ? [] : objects;
    return [...whole.flatMap(workloadProblems), ...objects.flatMap((object) => references(object, around, tree))];
  },
};

function yamlIn(folder: string, { likelyPaths }: Tree): string[] {
  return likelyPaths.filter((path) => isYaml(path) && posix.dirname(path) === folder).slice(0, MAX_FILES);
}

async function objectsIn(paths: readonly string[], tree: Tree): Promise<YamlValue[]> {
  const objects: YamlValue[] = [];
  for (const path of paths) {
    const text = (await tree.read(path)) ?? '';
    if (/^apiVersion:/m.test(text) && !/^\s*\{\{|: \{\{/m.test(text)) objects.push(...(await tree.yaml(path)));
  }
  return objects;
}

/** What the API server itself refuses. */
function workloadProblems(object: YamlValue): Problem[] {
  if (!/^(Pod|Deployment|StatefulSet|DaemonSet|Job|CronJob)$/.test(object.get('kind').text ?? '')) return [];
  const pod = object.nested().find((value) => value.get('containers').exists);
  const containers = ['containers', 'initContainers'].flatMap((key) => pod?.get(key).items() ?? []);
  const selector = object.get('spec', 'selector');
  if (!pod || !containers.every((container) => container.get('image').exists)) return [];
  if (object.get('apiVersion').text === 'apps/v1' && !selector.exists) return [];
  const effect = 'Kubernetes refuses the manifest.';
  const known = [
    ...namesOf(pod.get('volumes')),
    ...object
      .get('spec', 'volumeClaimTemplates')
      .items()
      .flatMap((claim) => namesOf(claim.get('metadata'))),
  ];
  const mounts = containers
    .flatMap((container) => container.get('volumeMounts').items())
    .map((mount) => mount.get('name'))
    .filter(({ text = '' }) => /^[\w-]+$/.test(text) && !known.includes(text))
    .map((at) => undefinedName(at, { kind, sort: 'volume', name: at.text ?? '', known, effect }));
  const labels = object.get('spec', 'template', 'metadata', 'labels');
  const mismatches = [...selector.get('matchLabels').entries()]
    .filter(([key, { text }]) => labels.get(key).exists && labels.get(key).text !== text)
    .map(([key, at]) => ({
      at,
      other: labels.get(key),
      kind,
      name: key,
      title: "The selector does not match the pod's labels",
      explanation: `The selector wants \`${key}: ${at.text}\`, and the template has \`${labels.get(key).text}\`. ${effect}`,
      advice: 'Give both the same value.',
    }));
  return [...mounts, ...mismatches];
}

/** The cluster may hold objects that the repository lacks, so a name must have been removed, or be a near miss. */
function references(object: YamlValue, around: YamlValue[], tree: Tree): Problem[] {
  const folder = posix.dirname(object.path);
  return object.nested().flatMap((value) =>
    REFERENCES.flatMap(([sort, holder, nameKey]): Problem[] => {
      const reference = value.get(holder);
      const [at, key] = [reference.get(nameKey), reference.get('key')];
      const name = at.text;
      if (!name || !/^[a-z][\w.-]+$/.test(name) || reference.get('optional').text === 'true') return [];
      const effect = sort === 'Service' ? 'Requests to it fail.' : 'The pod cannot start in a fresh cluster.';
      const targets = around.filter((other) => isObject(other, sort, name));
      if (targets.length > 0) {
        const known = targets.flatMap((target) =>
          ['data', 'stringData', 'binaryData'].flatMap((part) => target.get(part).keys()),
        );
        if (!key.text || known.length === 0 || known.includes(key.text)) return [];
        const about = { kind, sort: `\`${name}\` key`, name: key.text, known, effect };
        const confirm = (): Promise<boolean> => isOnlyUsed(key.text ?? '', tree);
        return [
          {
            ...undefinedName(
              key,
              about,
              targets.map(({ path }) => path),
            ),
            confirm,
          },
        ];
      }
      const known = around
        .filter((other) => other.get('kind').text === sort)
        .flatMap((other) => namesOf(other.get('metadata')));
      const letters = (text: string): string => text.replace(/\d/g, '');
      const isNearMiss = known.some(
        (other) => name.length > 6 && [1, 2].includes(distance(letters(other), letters(name))),
      );
      return [
        {
          ...undefinedName(at, { kind, sort, name, known, effect }, [`${folder}/`]),
          needsRemoval: !isNearMiss,
          confirm: () => isMadeNowhere(name, sort, tree),
        },
      ];
    }),
  );
}

/** No overlay or generator sets the key. */
async function isOnlyUsed(key: string, tree: Tree): Promise<boolean> {
  for (const path of (await tree.repository.search(key)).filter(isYaml).slice(0, MAX_FILES)) {
    const lines = ((await tree.read(path)) ?? '').split('\n').map((line) => line.replace(/^[\s-]*/, ''));
    if (lines.some((line) => line.startsWith(`${key}:`) || line.startsWith(`${key}=`))) return false;
  }
  return true;
}

/** A generator, an operator, a chart or a script that makes the object has to name it. */
async function isMadeNowhere(name: string, sort: string, tree: Tree): Promise<boolean> {
  const holders = (await tree.repository.search(name)).filter((path) =>
    /\.(ya?ml|tf|sh|jsonnet)$|Makefile$/.test(path),
  );
  if (holders.length > MAX_FILES) return false;
  for (const path of holders) {
    const text = (await tree.read(path)) ?? '';
    if (!new RegExp(`(?<![\\w./-])${name.replaceAll('.', '\\.')}(?![\\w.-])`).test(text)) continue;
    const objects = await objectsIn([path], tree);
    const mayMake = (object: YamlValue): boolean =>
      isObject(object, sort, name) || /Kustomization|.Secret|Certificate|Component/.test(object.get('kind').text ?? '');
    if (objects.length === 0 || objects.some(mayMake)) return false;
  }
  return true;
}
