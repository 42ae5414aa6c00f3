import { inlineCode } from '../../code/quotes.js';
import type { Severity } from '../../team/severity.js';
import type { Claim } from '../finding.js';
import type { Edit } from './edit.js';
import type { EditKind } from './edit-kinds.js';

// The model explains its own fixes wrongly more often than not, so the words come from the kind of edit.
const WORDS: Record<EditKind, [severity: Severity, title: string, consequence: string]> = {
  comparison: ['major', 'Comparison may be the wrong way round', 'the test picks the wrong cases'],
  boundary: ['major', 'Boundary may be off by one', 'the test goes wrong when both sides are equal'],
  logic: ['major', 'Conditions may be joined wrongly', 'the test goes wrong when only one side holds'],
  arithmetic: ['major', 'Operator may be wrong', 'the value comes out wrong'],
  negation: ['major', 'Condition may be inverted', 'the code acts in exactly the wrong cases'],
  opposite: [
    'major',
    'May do the opposite of what is meant',
    'the line does the reverse of what the code around it needs',
  ],
  await: ['major', '`await` may be missing', 'the code goes on with a promise instead of its result'],
  swap: ['major', 'Values may be swapped', 'each value ends up where the other belongs'],
  'off-by-one': ['major', 'Value may be off by one', 'the first or last item is skipped or overrun'],
  number: ['minor', 'Number may be off by one', 'the first or last item is skipped or overrun'],
  name: ['major', 'May use the wrong name', 'the line works on the wrong value'],
  string: ['major', 'String may not match its counterpart', 'the two places never refer to the same thing'],
  condition: ['major', 'Condition may be incomplete', 'one case is not handled'],
  wrap: ['major', 'A call may be missing', 'the raw value is used where a converted one is needed'],
  member: [
    'major',
    'May use the whole value instead of its field',
    'the line looks at the object, not at what it holds',
  ],
};

export const EDIT_KINDS: readonly string[] = Object.keys(WORDS);

export function claimOf(kind: EditKind, edit: Edit, line: number, callee: string | undefined): Claim {
  const [severity, title, consequence] = WORDS[kind];
  const cause = callee ? `This change alters ${inlineCode(callee)}, and this use of it stayed as it was. ` : '';
  return {
    line,
    severity,
    kind,
    title,
    explanation: `${cause}From the code around this line, the model clearly expects ${inlineCode(edit.expected)} where it has ${inlineCode(edit.found)}. If that is a slip, ${consequence}.`,
    advice: `Write ${inlineCode(edit.repaired.trim())}.`,
    replacement: { lines: [edit.repaired], extraLines: 0 },
  };
}
