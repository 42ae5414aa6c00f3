/** Where a server has no parser for a model's reasoning, it comes in the text. The template may have opened it. */
const REASONING_START = /^\s*(<think>|\[THINK\]|<\|channel\|?>)/;
const REASONING_END = /<\/think>|\[\/THINK\]|<\|channel\|>final|<channel\|>/;
const FENCED = /^[ \t]*```\w*[ \t]*\r?\n([\s\S]*?)\n[ \t]*```/gm;

export function startsWithReasoning(text: string): boolean {
  return REASONING_START.test(text) || REASONING_END.test(text);
}

/** The JSON that a reply ends with: alone, fenced, or after words. A draft inside the reasoning is no answer. */
export function findJson(text: string): string | undefined {
  if (isJson(text)) return text;
  const end = REASONING_END.exec(text);
  if (!end && REASONING_START.test(text)) return undefined;
  const answer = end ? text.slice(end.index + end[0].length) : text;
  const fenced = [...answer.matchAll(FENCED)].at(-1)?.[1] ?? '';
  return lastObject(answer) ?? (isJson(fenced) ? fenced : undefined);
}

function lastObject(text: string): string | undefined {
  const upToEnd = text.slice(0, text.lastIndexOf('}') + 1);
  // An object that follows a key, a bracket or a comma is part of a larger one, which is broken.
  const starts = [...upToEnd.matchAll(/\{(?<!("\s*:|[[,])\s*\{)(?=\s*")/g)];
  return starts.map(({ index }) => upToEnd.slice(index)).find(isJson);
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
