import picomatch from 'picomatch';
import { missingPath, type Problem } from './problem.js';
import type { Tree } from './tree.js';
import type { YamlValue } from './yaml-value.js';

export const PIPELINE_FILE = '.gitlab-ci.yml';
export const REFUSED = 'GitLab refuses the configuration, so no pipeline starts.';

/** GitLab's own limits. */
const MAX_INCLUDES = 150;
const MAX_ANCESTORS = 50;

/** A GitLab CI file with its local includes. */
export class Pipeline {
  /** The definitions of each top-level key, strongest first. */
  readonly definitions = new Map<string, YamlValue[]>();
  readonly files: string[] = [];
  readonly missingIncludes: Problem[] = [];
  /** Some of it cannot be seen, and may define anything. */
  isOpen = false;

  static async load(path: string, tree: Tree): Promise<Pipeline> {
    const pipeline = new Pipeline();
    await pipeline.add(path, tree);
    return pipeline;
  }

  /** A job's keyword, be it its own or inherited through `extends`. */
  keyword(job: string, key: string): YamlValue | undefined {
    return this.lineage(job)
      .flatMap((name) => this.definitions.get(name) ?? [])
      .map((definition) => definition.get(key))
      .find(({ exists }) => exists);
  }

  /** The job and all that it extends, strongest first. */
  lineage(job: string, found: string[] = []): string[] {
    if (found.includes(job) || found.length > MAX_ANCESTORS) return found;
    found.push(job);
    for (const { text } of this.parents(job).reverse()) this.lineage(text ?? '', found);
    return found;
  }

  parents(job: string): YamlValue[] {
    const written = this.definitions.get(job)?.map((definition) => definition.get('extends'));
    return written?.find(({ exists }) => exists)?.items() ?? [];
  }

  private async add(path: string, tree: Tree): Promise<void> {
    if (this.files.includes(path)) return;
    this.files.push(path);
    // A `spec` header comes as a document of its own.
    const document = this.files.length > MAX_INCLUDES ? undefined : (await tree.yaml(path)).at(-1);
    if (!document) this.isOpen = true;
    for (const [key, value] of document?.entries() ?? []) {
      if (key.includes('$[[')) this.isOpen = true;
      this.definitions.set(key, [...(this.definitions.get(key) ?? []), value]);
    }
    for (const include of document?.get('include').items().reverse() ?? []) await this.include(include, tree);
  }

  private async include(include: YamlValue, tree: Tree): Promise<void> {
    const local = include.isMap ? include.get('local') : include;
    const path = local.text?.replace(/^\.?\/+/, '');
    if (!path || /\$|:\/\//.test(path) || (path.includes('*') && !tree.paths)) {
      this.isOpen = true;
    } else if (path.includes('*')) {
      const matches = picomatch(path.replace(/\*\*(?!\/)/, '**/*'), { dot: true });
      for (const match of tree.paths?.filter((each) => matches(each)) ?? []) await this.add(match, tree);
    } else {
      if (
        tree.lacks(path) &&
        !include
          .get('rules')
          .items()
          .some((rule) => rule.get('exists').exists)
      )
        this.missingIncludes.push(missingPath(local, path, [path], REFUSED));
      await this.add(path, tree);
    }
  }
}
