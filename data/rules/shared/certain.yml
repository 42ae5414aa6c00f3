- id: unreachable-code
  severity: major
  title: Unreachable code
  explanation: Line $LINE never runs, because every path before it has left the block, as at `$ACT`.
  advice: Move the code up, make the jump depend on a condition, or delete one of the two.
  match: { proof: dead-end, when: { $HOW: jumps }, at: $DEAD, orAt: [$CAUSE] }

- id: always-throws
  severity: critical
  title: This path always fails
  explanation: Nothing guards `$ACT`, so every run that gets here fails, and the code from line $LINE on never runs.
  advice: Delete it, or put it under the condition that it is meant for.
  match: { proof: dead-end, when: { $HOW: throws }, at: $CAUSE }

- id: always-exits
  severity: critical
  title: This path always ends the process
  explanation: Nothing guards `$ACT`, so every run that gets here ends the process, and the code from line $LINE on never runs.
  advice: Delete it, or put it under the condition that it is meant for.
  match: { proof: dead-end, when: { $HOW: exits }, at: $CAUSE }

- id: endless-loop
  severity: critical
  title: This loop never ends
  explanation: Its condition always holds and nothing in it leaves it, so the code from line $LINE on never runs.
  advice: Give the loop a way out, or delete it.
  match: { proof: dead-end, when: { $HOW: loops }, at: $CAUSE }

- id: division-by-zero
  severity: critical
  title: Division by zero
  explanation: The divisor in `$TEXT` is always zero here, so the division never gives a usable number.
  advice: Divide by the value that was meant, and handle the case that it is zero.
  match:
    proof: zero-division
    unless:
      statement: '(?i)(\b|_)(inf|nan)(\b|_)|infinit'
    orAt: [$CAUSE]

- id: member-of-null
  severity: critical
  title: A member of null is used
  explanation: '`$VALUE` never holds a value here, so `$TEXT` fails every time that it runs.'
  advice: Give it a value first, or delete the use.
  match:
    proof: null-member
    unless: { lead: '\b(isset|empty|Sizeof|Offsetof|typeof|defined\?)\s*\([^()]*$' }
    orAt: [$CAUSE]

- id: debugger-left-in
  severity: major
  title: A debugger stop is left in
  explanation: '`$TEXT` stops the program here and waits for a person, wherever a debugger can attach.'
  advice: Delete it.

- id: dump-left-in
  severity: major
  title: A debugging dump is left in
  explanation: '`$TEXT` writes internal values to the output each time that this line runs.'
  advice: Delete it, or use the logger.
