import type { Site } from './site.js';

const FOR_FILE = /^\s*#\s*(?:(?:flake8|ruff):\s*noqa\s*$|pylint:\s*skip-file|mypy:\s*ignore-errors)/;
const FOR_LINE = /#\s*(?:noqa(?!:)|(?:type|pyright|ty|pyrefly):\s*ignore)/i;
const BY_NAME = /#.*?\b(?:pylint:\s*disable(-next)?\s*=|noqa:)([\w\s,-]+)/i;

/** `lints` are the names under which Pylint and Flake8 know the defect. */
export function isWaived({ module, line, endLine }: Site, lints: string): boolean {
  const wanted = ['all', ...lints.split(' ')];
  return module.lines.slice(0, endLine).some((text, index) => {
    if (!text.includes('#')) return false;
    const isOwn = index + 1 >= line;
    if (FOR_FILE.test(text) || (isOwn && FOR_LINE.test(text))) return true;
    const [, next, names = ''] = BY_NAME.exec(text) ?? [];
    // On a line of its own, or on a header, Pylint's comment holds for what follows.
    const reaches = next ? index + 2 === line : isOwn || /^\s*(#|(async )?def |class )/.test(text);
    return reaches && names.split(/[\s,]+/).some((name) => wanted.includes(name));
  });
}
