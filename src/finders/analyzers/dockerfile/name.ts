import { languageOf } from '../../../code/syntax/languages.js';

const NAME = /(^|\/)(Docker|Container)file([.-][^/]+)?$|\.(docker|container)file$/i;
const NOT_BUILT = /\.(dockerignore|md|rst|txt|in|j2|jinja2?|erb|m4|tm?pl|template|patch|diff)$/;

export function isDockerfilePath(path: string): boolean {
  return NAME.test(path) && !NOT_BUILT.test(path) && !languageOf(path);
}
