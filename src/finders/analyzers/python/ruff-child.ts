import { PositionEncoding, type Diagnostic as RuffDiagnostic, Workspace } from '@astral-sh/ruff-wasm-nodejs';
import { serveParent } from '../serve-parent.js';
import type { Diagnostic } from './diagnostic.js';

export interface RuffInput {
  files: { path: string; text: string }[];
  select: string[];
}

function editOf({ fix, start_location: { row } }: RuffDiagnostic): Diagnostic['edit'] {
  const [only, ...others] = fix?.edits ?? [];
  if (!only || others.length > 0 || only.location.row !== row || only.end_location.row !== row) return undefined;
  return { from: only.location.column - 1, to: only.end_location.column - 1, text: only.content ?? '' };
}

serveParent(({ files, select }: RuffInput): Diagnostic[] => {
  // The newest version, so that no syntax or built-in is taken for a mistake because it is recent.
  const ruff = new Workspace({ 'target-version': 'py315', lint: { select } }, PositionEncoding.Utf16);
  return files.flatMap(({ path, text }) =>
    (ruff.check(text) as RuffDiagnostic[]).map((found) => ({
      path,
      line: found.start_location.row,
      column: found.start_location.column - 1,
      endLine: found.end_location.row,
      rule: found.code ?? 'invalid-syntax',
      message: found.message,
      edit: editOf(found),
    })),
  );
});
