import { plainLines } from './plain-lines.js';

export interface LogError {
  tool: string;
  message: string;
  places: { path: string; line: number }[];
}

const LOCATED = /^([\w./@-]+\.\w+)[:(](\d+)(?:[:,]\d+)?\)?:? (?:- )?(?:fatal )?error:? (.+)/;
const FOOTER = /^(?:Running after.script|Uploading artifacts|Cleaning up |ERROR: Job failed)/;

export function errorsIn(log: string): LogError[] {
  const all = plainLines(log).map((line) => line.slice(0, 300));
  const end = all.findIndex((line) => FOOTER.test(line));
  const lines = end < 0 ? all : all.slice(0, end);
  const errors = [...new Set(lines)].flatMap((text): LogError[] => {
    const [, path, line, message] = LOCATED.exec(text) ?? [];
    return path && message ? [{ tool: 'compiler', message, places: [{ path, line: Number(line) }] }] : [];
  });
  if (errors.length > 0) return errors.slice(0, 10);
  const last = lines.slice(lines.findLastIndex((line) => line.startsWith('$ ')) + 1).filter(Boolean);
  return last.length > 0 ? [{ tool: 'script', message: last.slice(-3).join('\n'), places: [] }] : [];
}
