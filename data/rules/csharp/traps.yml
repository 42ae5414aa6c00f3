- id: task-not-awaited
  severity: major
  title: A task is not awaited
  explanation: Nothing waits for `$CALLEE`. The code after it runs before it has finished, and its failure is lost.
  advice: Await it, or discard it with `_ =` if it is meant to run in the background.
  match: { call: '\w+Async|Task\.Delay', when: { ancestors: '^expression_statement', signature: '\basync\b' }, unless: { $CALLEE: '\.On[A-Z]\w+$', file: 'void \w+Async\(' }, fix: 'await $TEXT' }
  bad: 'async Task F() { db.SaveChangesAsync(); }'
  good: 'async Task F() { await db.SaveChangesAsync(); }'

- id: async-for-each
  severity: major
  title: '`ForEach` does not wait for an async lambda'
  explanation: The lambda becomes `async void`. Nothing waits for it, and an exception in it ends the process.
  advice: Use `foreach` with `await`, or `Task.WhenAll`.
  match: { call: 'ForEach', when: { $LAST: '^async\b' } }
  bad: 'rows.ForEach(async r => await Save(r));'
  good: 'rows.ForEach(r => Save(r));'

- id: stack-trace-lost
  severity: minor
  title: Rethrowing resets the stack trace
  explanation: '`throw $NAME;` replaces the trace of where the error arose with this line.'
  advice: Write `throw;`.
  match: { kind: throw_statement, when: { text: '^throw (?<NAME>\w+);', ancestors: catch_clause, before: 'catch \(\w+ $NAME\)[^}]*$' }, fix: 'throw;' }
  bad: 'try { Go(); } catch (Exception e) { Log(e); throw e; }'
  good: 'try { Go(); } catch (Exception e) { Log(e); throw; }'

- id: mutation-while-iterating
  match: { call: '(?<=\.)(?:Remove|Add)', when: { $RECEIVER: '(?<LIST>.+)', loops: ' in $LIST\)' }, unless: { onward: '\b(break|return)\b', $ARG1: '\.Key$' } }
  bad: 'foreach (var r in rows) { if (r.Old) rows.Remove(r); }'
  good: 'foreach (var r in rows.ToList()) { if (r.Old) rows.Remove(r); }'

- id: index-past-end
  match: { kind: for_statement, when: { $condition: '^(?<INDEX>\w+) <= (?<LIST>[\w.]+)\.(Length|Count)$', $body: '$LIST\[$INDEX\]' }, unless: { $body: 'Length|Count' }, fix: { find: '<=', put: '<' } }
  bad: 'for (int i = 0; i <= a.Length; i++) { Use(a[i]); }'
  good: 'for (int i = 0; i < a.Length; i++) { Use(a[i]); }'

- id: discarded-result
  match: { call: '(?<=\.)(?:Trim|ToLower|ToUpper|Substring|Add(?:Days|Hours|Minutes|Months)|OrderBy\w*)', when: { ancestors: '^expression_statement' } }
  bad: 'expiry.AddDays(1);'
  good: 'expiry = expiry.AddDays(1);'

- id: lock-not-released
  match: { call: '\w*(?:[sS]emaphore|[lL]ock|[gG]ate|[mM]utex)\w*\.Wait(?:Async|One)?', when: { lead: '^(await )?$' }, skips: '$RECEIVER\.Release' }
  bad: 'async Task F() { await _lock.WaitAsync(); if (done) return; _lock.Release(); }'
  good: 'async Task F() { await _lock.WaitAsync(); try { if (done) return; } finally { _lock.Release(); } }'

- id: swallowed-error
  match: { kind: try_statement, when: { text: '(?<AT>catch)\s*(\(Exception( \w+)?\))?\s*\{\s*\}', $body: '(?i)(?<NAME><<lasting-call>>)' }, unless: { commented: 'catch[^{]*\{\s*/[/*]' }, at: $AT }
  bad: 'try { db.SaveChanges(); } catch (Exception) { }'
  good: 'try { db.SaveChanges(); } catch (Exception e) { Log(e); }'
