import type { Unit } from '../units/unit.js';
import { type Edit, editBetween } from './edit.js';
import { type EditKind, kindOf } from './edit-kinds.js';
import type { LineRival } from './scan.js';

export interface Repair {
  kind: EditKind;
  edit: Edit;
  /** The margin that it must reach at a second look. */
  minMargin: number;
}

export function repairOf(unit: Unit, rival: LineRival): Repair | undefined {
  const edit = editBetween(unit.file.lines[rival.line - 1] ?? '', rival.text);
  const kind = edit && kindOf(edit);
  return edit && kind && kind !== 'name' && kind !== 'string' && rival.margin > 4
    ? { kind, edit, minMargin: 4 }
    : undefined;
}
