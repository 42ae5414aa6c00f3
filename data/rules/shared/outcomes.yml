- id: failure-recorded-as-success
  severity: major
  title: A failure is recorded as success
  explanation: When `$NAME…)` fails, this handler lets the code go on to `$DONE`, which records the work as done.
  advice: Let the error through, or record the failure and stop.

- id: status-ignored
  severity: major
  title: A refused request counts as done
  explanation: '`$CALLEE` does not fail on a 4xx or 5xx answer, and nothing reads the status. The code after it runs even when the server refused the request.'
  advice: Check the status of the response before going on.

- id: outside-transaction
  severity: major
  title: A write bypasses the transaction
  explanation: '`$CALLEE` runs on another connection than the open transaction, so a rollback does not undo it.'
  advice: Run it on the transaction.

- id: wrong-time-unit
  severity: major
  title: Seconds and milliseconds are mixed up
  explanation: By its name, `$NAME` is not in the unit that is needed here, so the time is off by a factor of 1,000.
  advice: Convert the value.

- id: sql-equals-null
  severity: major
  title: SQL compares with NULL
  explanation: '`$AT` is never true in SQL, whatever the column holds.'
  advice: Use `IS NULL` or `IS NOT NULL`.
