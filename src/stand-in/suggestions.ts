import type { Note } from './note.js';
import { badRequest } from './refusal.js';
import type { Files } from './repository.js';
import { sameRefs, type Version } from './version.js';

const SUGGESTION = /^(`{3,})suggestion(?::-(\d+)\+(\d+))?\n(.*?)^\1$/gms;

export function suggestionsIn({ body, position }: Note): Note['suggestions'] {
  const line = position?.new_line;
  if (!line) return [];
  return [...body.matchAll(SUGGESTION)].map(([, , above = 0, below = 0, content = '']) => ({
    from_line: line - Number(above),
    to_line: line + Number(below),
    to_content: content,
    applied: false,
  }));
}

/** Marks a note's suggestion as applied, and gives the file to commit. */
export function takeSuggestion(note: Note, { refs, head }: Version): Files {
  // Read again, since the thread may have moved with its line.
  const [stored, suggestion] = [note.suggestions?.[0], suggestionsIn(note)?.[0]];
  const file = note.position && sameRefs(note.position, refs) && head.tree.get(note.position.new_path ?? '');
  if (!stored || !suggestion || !file || stored.applied) throw badRequest('Suggestion is not applicable');
  stored.applied = true;
  const lines = file.content.toString().split(/(?<=\n)/);
  lines.splice(suggestion.from_line - 1, suggestion.to_line - suggestion.from_line + 1, suggestion.to_content);
  return { [file.path]: lines.join('') };
}
