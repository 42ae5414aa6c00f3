- id: guard-dropped-at-once
  severity: major
  title: The guard is dropped at once
  explanation: '`let _` does not keep its value, so what `$value` takes is released before the next line.'
  advice: Bind it to a name such as `_guard`.
  match: { kind: let_declaration, when: { text: '^let _ = [\w.]+\.(lock|acquire)\(\)', next: '\S' }, fix: { find: 'let _', put: 'let _guard' } }
  bad: 'fn f() { let _ = m.lock().unwrap(); work(); }'
  good: 'fn f() { let _guard = m.lock().unwrap(); work(); }'

- id: lock-held-across-await
  severity: major
  title: A blocking lock is held across `.await`
  explanation: '`$NAME` is still held at a later `.await`. Another task that wants the lock blocks its thread, which can deadlock the runtime.'
  advice: Drop the guard first, or use an async mutex.
  match: { kind: let_declaration, when: { text: '^let (mut )?(?<NAME>\w+) = [\w.]+\.lock\(\)\.unwrap\(\);', rest: '\.await' }, unless: { rest: 'drop\($NAME\)|async' } }
  bad: 'async fn f() { let g = m.lock().unwrap(); send(&g).await; }'
  good: 'async fn f() { let g = m.lock().unwrap(); drop(g); send().await; }'

- id: blocking-in-async
  severity: major
  title: A blocking sleep in an async function
  explanation: '`$CALLEE` blocks the thread of the runtime, so its other tasks stand still.'
  advice: Await the sleep of the runtime.
  match: { call: 'thread::sleep', when: { signature: 'async fn' }, unless: { filename: 'main\.rs$' } }
  bad: 'async fn f() { std::thread::sleep(d); }'
  good: 'fn f() { std::thread::sleep(d); }'

- id: future-not-awaited
  severity: major
  title: A future is never awaited
  explanation: '`$CALLEE` is async, and a future does nothing until it is awaited, so this call has no effect.'
  advice: Add `.await`.
  match: { call: '^\w+', when: { lead: '^(let _ = )?$', trail: '^;$', file: '(^|\n)(pub )?async fn $CALLEE\(' }, unless: { file: '(?<!async )fn $CALLEE' } }
  bad: "async fn save() {}\nasync fn f() { let _ = save(); }"
  good: "async fn save() {}\nasync fn f() { save().await; }"

- id: index-past-end
  match: { kind: for_expression, when: { $value: '^\d\.\.=(?<LIST>[\w.]+)\.len\(\)$', $pattern: '(?<INDEX>.+)', $body: '$LIST\[$INDEX\]' }, unless: { $body: 'len\(\)' }, fix: { find: '\.\.=', put: '..' } }
  bad: 'fn f() { for i in 0..=a.len() { go(a[i]); } }'
  good: 'fn f() { for i in 0..=a.len() { go(&a[..i]); } }'

- id: length-as-index
  match: { kind: index_expression, when: { text: '^([\w.]+)\[\1\.len\(\)\]$' } }
  bad: 'fn f() { go(a[a.len()]); }'
  good: 'fn f() { go(a[a.len() - 1]); }'

- id: mutation-while-iterating
  explanation: The range was fixed before the loop, and `$TEXT` makes `$LIST` shorter, so later rounds skip elements and index past the end.
  advice: Use `retain`.
  match: { call: '(?<=\.)(?:swap_)?remove', when: { $RECEIVER: '(?<LIST>.+)', loops: '^for $ARG1 in 0\.\.$LIST\.len\(\)' }, unless: { onward: '\b(break|return)\b', lead: 'return' } }
  bad: 'fn f() { for i in 0..a.len() { if a[i] { a.remove(i); } } }'
  good: 'fn f() { for i in 0..a.len() { if a[i] { a.remove(i); break; } } }'

- id: write-without-truncate
  severity: major
  title: Old contents stay at the end of the file
  explanation: The file is opened for writing without `truncate` or `append`, so a shorter text leaves the tail of the old one behind.
  advice: Add `.truncate(true)`.
  match: { call: 'OpenOptions::new\(\).*\.open', when: { $CALLEE: ['write\(true', 'create\(true'], after: 'write_all|to_writer|writeln!' }, unless: { $CALLEE: 'truncate|append|read\(', after: 'set_len|seek' } }
  bad: 'fn f() { let h = OpenOptions::new().write(true).create(true).open(p)?; h.write_all(b); }'
  good: 'fn f() { let h = OpenOptions::new().write(true).create(true).truncate(true).open(p)?; h.write_all(b); }'
