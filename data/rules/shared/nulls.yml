- id: null-check-contradicted
  once: function
  severity: major
  title: A value that may be missing is used unchecked
  explanation: This function tests elsewhere whether `$NAME` is missing, but no such test covers this use. If it can be missing, this line fails.
  advice: Check it before this use too.

- id: missing-value-used
  once: function
  severity: major
  title: A value is used where it is known to be missing
  explanation: This branch runs only when `$NAME` is missing, so using it here fails.
  advice: Correct the condition, or use another value.

- id: lookup-unchecked
  once: function
  severity: major
  title: The result of a lookup is used unchecked
  explanation: '`$NAME` is empty when the lookup finds nothing, and it is used here without a check, so an unknown key ends in a crash.'
  advice: Handle the case that nothing is found.
