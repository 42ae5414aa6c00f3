- id: missing-return
  severity: major
  title: The handler goes on after an error response
  explanation: '`$CALLEE` does not end the function. The code after this branch still runs for the request that was just refused.'
  advice: Return after sending the error.

- id: index-past-end
  severity: major
  title: The loop runs one past the end
  explanation: On the last round `$INDEX` equals the length of `$LIST`, and there is no element at that position.
  advice: Stop one round earlier.

- id: length-as-index
  severity: major
  title: The length is used as an index
  explanation: '`$TEXT` is one past the last element, which is at the length minus one.'
  advice: Subtract one from the length.

- id: mutation-while-iterating
  severity: major
  title: Collection changed while it is iterated
  explanation: '`$TEXT` changes `$LIST` inside the loop over it, and the loop goes on. It then skips elements or fails.'
  advice: Iterate over a copy, or build a filtered collection.

- id: swallowed-error
  severity: major
  title: Failure is silently dropped
  explanation: Any error from the block that calls `$NAME…)` is caught and dropped without a trace, so the code goes on as if the work had been done.
  advice: Let the error through, or log it and report the failure to the caller.

- id: lock-not-released
  severity: critical
  title: The lock is kept on an early exit
  explanation: The exit on line $EXIT is taken while `$RECEIVER` is still held. The next caller waits for it for ever.
  advice: Release the lock in a way that covers every exit.

- id: resource-skipped
  severity: major
  title: A resource stays open on an early exit
  explanation: The exit on line $EXIT is taken before `$HANDLE` is released, so one is leaked each time that path is taken.
  advice: Release it in a way that covers every exit.

- id: resource-never-closed
  severity: major
  title: A resource is never closed
  explanation: '`$HANDLE` is opened here, and this function neither closes it nor hands it on. Each call leaves one open.'
  advice: Close it in a way that covers every exit.

- id: same-operands
  severity: major
  title: Both sides of the operator are the same
  explanation: '`$TEXT` has `$left` on both sides, so the second one adds nothing. One of them was probably meant to be another value.'
  advice: Correct one of the operands.

- id: self-assignment
  severity: major
  title: A variable is assigned to itself
  explanation: '`$TEXT` changes nothing, so whatever was meant to get this value keeps its old one.'
  advice: Correct the target or the value.

- id: constant-condition
  severity: major
  title: The condition always has the same result
  explanation: '`$TEXT` has the same result for every value of `$NAME`, so it checks nothing.'
  advice: Correct the operator, and compare the value in each part.

- id: repeated-condition
  severity: major
  title: A branch repeats an earlier condition
  explanation: '`$condition` was already tested by the branch before, so this one never runs.'
  advice: Correct the condition, or delete the branch.

- id: null-dereference
  severity: major
  title: A value is used where it is known to be missing
  explanation: '`$NAME` is used exactly when the check has found it to be missing, so this fails at run time.'
  advice: Correct the check or its operator.

- id: discarded-result
  severity: major
  title: The result is thrown away
  explanation: '`$CALLEE` returns a new value and leaves the original as it is, so this statement has no effect.'
  advice: Assign the result.

- id: error-not-thrown
  severity: major
  title: An error is created but not thrown
  explanation: '`$TEXT` only builds the error. Execution goes on as if the check had passed.'
  advice: Throw it.

- id: assignment-as-condition
  severity: major
  title: Assignment in place of a comparison
  explanation: '`$TEXT` overwrites `$left` instead of comparing it, so the condition always has the same result.'
  advice: Compare the values.

- id: return-in-finally
  severity: major
  title: A return in `finally` hides errors
  explanation: This `return` replaces whatever the `try` block returned or threw, so its errors vanish.
  advice: Move the return out of the `finally` block.

- id: empty-body
  severity: major
  title: A stray semicolon ends the statement
  explanation: The `;` after `$condition` is the whole body, so the block that follows runs whatever the condition is.
  advice: Delete the semicolon.

- id: integer-division
  severity: major
  title: The fraction is lost before it is used
  explanation: '`$NAME` divides two integers, which drops the fraction before the result is scaled, rounded or made a floating-point number.'
  advice: Convert one operand before dividing.

- id: wrong-loop-variable
  severity: major
  title: The loop does not move towards its end
  explanation: The step of this loop does not bring `$INDEX` closer to its bound, so the loop runs on past its range.
  advice: Correct the step or the condition.

- id: fails-open
  severity: critical
  title: The check passes when it fails
  explanation: When anything in the `try` block throws, `$NAME` answers true, so input that breaks the check gets through it.
  advice: Answer false, or let the error through.

- id: first-page-skipped
  severity: major
  title: The first page is skipped
  explanation: '`$NAME` counts from 1, so the offset `$TEXT` already passes a whole page on the first request.'
  advice: Subtract one from the page number first.

- id: loop-runs-once
  severity: major
  title: The loop ends on its first element
  explanation: Every path through the body returns, so only the first element is ever looked at.
  advice: Move this `return` after the loop.
