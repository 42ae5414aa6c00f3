- id: lock-not-released
  advice: Unlock in a `finally` block.
  match: { call: '(?<=\.)lock', when: { lead: '^$' }, skips: '$RECEIVER\.unlock\(' }
  bad: 'class A { void f() { lock.lock(); if (done) { return; } n++; lock.unlock(); } }'
  good: 'class A { void f() { lock.lock(); try { if (done) return; } finally { lock.unlock(); } } }'

- id: unlock-not-in-finally
  severity: major
  title: The lock is kept after an exception
  explanation: '`$RECEIVER` is unlocked outside any `finally`, so an exception in between leaves it locked for ever.'
  advice: Unlock in a `finally` block.
  match: { call: '(?<=\.)lock', when: { lead: '^$', after: '\w\(.*$RECEIVER\.unlock\(' }, unless: { after: '\bfinally\b|\b(return|throw)\b.*unlock' } }
  bad: 'class A { void f() { lock.lock(); save(a); lock.unlock(); } }'
  good: 'class A { void f() { lock.lock(); try { save(a); } finally { lock.unlock(); } } }'

- id: write-under-read-lock
  severity: critical
  title: A write under a read lock
  explanation: '`$CALLEE` changes shared state while only the read lock is held, so other threads can be inside at the same time.'
  advice: Take the write lock.
  match:
    call: '^(?:this\.)?\w+\.(?:put|remove|add|clear)'
    when: { before: 'readLock(\(\))?\.lock\(\)(?:(?!nlock\(|writeLock).)*$', file: 'private [^;]*$RECEIVER = new (Hash|Linked|Tree|Array)' }
  bad: 'class A { private Map m = new HashMap(); void f() { rw.readLock().lock(); m.put(a, b); } }'
  good: 'class A { private Map m = new HashMap(); void f() { rw.writeLock().lock(); m.put(a, b); } }'

- id: resource-never-closed
  advice: Open it in a `try`-with-resources statement.
  match:
    call: '^new (?:File(?:InputStream|OutputStream|Reader|Writer)|Buffered(?:Reader|Writer)|ZipFile|Socket)|(?:DriverManager|\w*[dD]ata[sS]ource|ds)\.getConnection|^Files\.(?:lines|list|walk|new\w+)'
    when: { lead: '^[\w<> ]+ (?<HANDLE>\w+) = $', trail: '^;$', signature: '.' }
    unless:
      text: '^new Buffered(?!.*new File)'
      after: '[cC]lose|try \($HANDLE|(return|=) $HANDLE;|return [^;]*[(,] ?$HANDLE[,)]|(?<!load|parse|read\w{0,9})[(,] ?$HANDLE[,)]'
  bad: 'class A { String f() { BufferedReader r = new BufferedReader(new FileReader(p)); return r.readLine(); } }'
  good: 'class A { String f() { try (BufferedReader r = new BufferedReader(new FileReader(p))) { return r.readLine(); } } }'

- id: resource-skipped
  advice: Open it in a `try`-with-resources statement.
  match:
    call: '^new (?:File(?:InputStream|OutputStream|Reader|Writer)|Buffered(?:Reader|Writer)|Socket)|getConnection|^Files\.new\w+'
    when: { lead: '^[\w<> ]+ (?<HANDLE>\w+) = $', trail: '^;$' }
    unless: { after: 'try \(' }
    skips: '$HANDLE\.close\('
  bad: 'class A { void f() { Connection c = ds.getConnection(); use(c); if (bad) { return; } c.close(); } }'
  good: 'class A { void f() { Connection c = ds.getConnection(); try { if (bad) return; } finally { c.close(); } } }'

- id: file-stream-not-closed
  severity: major
  title: The file behind the stream stays open
  explanation: '`$CALLEE` holds a file handle until the stream is closed, and a terminal operation does not close it.'
  advice: Open the stream in a `try`-with-resources statement.
  match: { call: '^Files\.(?:lines|list|walk)', when: { trail: '^\s*\..*\b(collect|forEach|count|toList|findFirst|anyMatch|sum)\(' }, unless: { lead: '^try' } }
  bad: 'class A { long f() { return Files.lines(p).count(); } }'
  good: 'class A { long f() { try (var s = Files.lines(p)) { return s.count(); } } }'

- id: executor-not-shut-down
  severity: major
  title: The thread pool is never shut down
  explanation: '`$HANDLE` is created on each call and never shut down, so its threads pile up.'
  advice: Shut it down in `finally`, or share one pool.
  match:
    call: '^Executors\.new(?:Fixed|Single)\w+'
    when: { lead: '^ExecutorService (?<HANDLE>\w+) = $', signature: '.' }
    unless: { after: 'shutdown|close|(return|[=(,]) ?$HANDLE(?!\.)', signature: ' main\(' }
  bad: 'class A { void f() { ExecutorService e = Executors.newFixedThreadPool(4); e.submit(job); } }'
  good: 'class A { void f() { ExecutorService e = Executors.newFixedThreadPool(4); e.submit(job); e.shutdown(); } }'

- id: shared-date-format
  severity: major
  title: A date format is shared between threads
  explanation: '`SimpleDateFormat` keeps state while it works, and `$NAME` is static. Two threads that use it at once get wrong dates or exceptions.'
  advice: Use `DateTimeFormatter`.
  match: { kind: field_declaration, when: { text: 'static [\w ]*DateFormat (?<NAME>\w+) =\s+new SimpleDateFormat' }, unless: { file: 'synchronized|\.clone\(' } }
  bad: 'class A { static final SimpleDateFormat F = new SimpleDateFormat("yyyy"); }'
  good: 'class A { static final DateTimeFormatter F = DateTimeFormatter.ofPattern("yyyy"); }'

- id: useless-monitor
  severity: major
  title: The block locks the wrong kind of object
  explanation: '`$NAME` is not one fixed object, so threads lock different monitors and enter this block together.'
  advice: Lock a private final object.
  match:
    - { kind: synchronized_statement, when: { text: '^synchronized \((?<NAME>new \w+\(\))\)' } }
    - { kind: synchronized_statement, when: { text: '^synchronized \((?<NAME>\w+)\)', file: '(Integer|Long|Boolean) $NAME\s*[=;,)]' } }
  bad: 'class A { Integer n = 0; void f() { synchronized (n) { n++; } } }'
  good: 'class A { final Object lock = new Object(); void f() { synchronized (lock) { n++; } } }'

- id: volatile-increment
  severity: major
  title: The increment is not atomic
  explanation: '`volatile` does not make `$TEXT` one step, so two threads can lose an update.'
  advice: Use `AtomicInteger` or `AtomicLong`.
  match: { kind: update_expression, when: { text: '(?<NAME>\w+)', file: 'volatile (int|long) $NAME' }, unless: { function: 'synchronized|[lL]ock' } }
  bad: 'class A { volatile int n; void f() { n++; } }'
  good: 'class A { volatile int n; synchronized void f() { n++; } }'

- id: thread-run
  severity: major
  title: The thread is not started
  explanation: '`run()` does the work on the calling thread.'
  advice: Call `start()`.
  match:
    - { call: '^new Thread\(.*\)\.run', fix: { find: 'run\(\)$', put: 'start()' } }
    - { call: '^\w+\.run', when: { before: 'Thread $RECEIVER = new Thread' }, fix: { find: 'run\(\)$', put: 'start()' } }
  bad: 'class A { void f() { new Thread(job).run(); } }'
  good: 'class A { void f() { job.run(); } }'

- id: swallowed-error
  match:
    kind: [try_statement, try_with_resources_statement]
    when: { text: '(?<AT>catch) \((Exception|Throwable|IOException|SQLException|RuntimeException) (?!ignore|expected)\w+\) \{\s*\}', $body: '(?i)(?<NAME><<lasting-call>>)' }
    unless: { commented: 'catch[^{]*\{\s*/[/*]' }
    at: $AT
  bad: 'class A { void f() { try { repo.save(a); } catch (Exception e) {} } }'
  good: 'class A { void f() { try { in.close(); } catch (IOException e) {} } }'

- id: return-in-finally
  match: { kind: return_statement, when: { ancestors: '^block finally_clause' } }
  bad: 'class A { int f() { try { go(); } finally { return 1; } } }'
  good: 'class A { int f() { try { return go(); } finally { end(); } } }'

- id: error-not-thrown
  match: { call: '^new \w*(?:Exception|Error)', when: { ancestors: '^expression_statement block' }, fix: 'throw $TEXT' }
  bad: 'class A { void f() { if (bad) { new IllegalStateException("bad"); } } }'
  good: 'class A { void f() { throw new IllegalStateException("bad"); } }'

- id: missing-return
  match:
    call: 'sendError|sendRedirect'
    when: { lead: '^$', ancestors: '^expression_statement block (if_statement|catch_clause)', onward: 'doFilter\(|getWriter\(|return true|\.forward\(|[sS]ervice\.' }
    unless: { rest: '\w' }
  bad: 'class A { void f() { if (!ok) { res.sendError(401); } chain.doFilter(req, res); } }'
  good: 'class A { void f() { if (!ok) { res.sendError(401); return; } chain.doFilter(req, res); } }'
