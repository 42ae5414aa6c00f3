- id: lock-not-released
  advice: Put `defer` and the unlock straight after the lock, or unlock before this exit.
  match: { call: '(?<=\.)R?Lock', when: { lead: '^$', $ARGS: '^\(\)$' }, unless: { before: 'defer [^\n]*Unlock|defer func' }, skips: '$RECEIVER\.R?Unlock\b' }
  bad:
    - 'func f() { s.mu.Lock(); if s.done { return }; s.n++; s.mu.Unlock() }'
    - 'func f() { for range jobs { s.mu.Lock(); if s.paused { continue }; s.n++; s.mu.Unlock() } }'
  good:
    - 'func f() { s.mu.Lock(); defer s.mu.Unlock(); if s.done { return } }'
    - 'func f() { s.mu.Lock(); if s.done { s.mu.Unlock(); return }; s.mu.Unlock() }'

- id: lock-never-released
  severity: critical
  title: The lock is not released
  explanation: '`$CALLEE()` has no matching unlock in this function, so the next caller waits for ever, or the wrong unlock crashes the program.'
  advice: Pair `Lock` with `Unlock`, and `RLock` with `RUnlock`.
  match:
    - { call: '(?:mu|mtx|\w*[mM]utex|\w+Mu)\.Lock', when: { lead: '^$' }, unless: { function: '$RECEIVER\.Unlock|[^.][uU]nlock\w*\(|\.unlock', signature: '(?i)lock|acquire|begin' } }
    - { call: '(?:mu|mtx|\w*[mM]utex|\w+Mu)\.RLock', when: { lead: '^$' }, unless: { function: '$RECEIVER\.RUnlock|[^.R][uU]nlock\w*\(|\.unlock', signature: '(?i)lock|acquire|begin' } }
  bad: 'func f() { s.mu.RLock(); defer s.mu.Unlock() }'
  good: 'func f() { s.mu.RLock(); defer s.mu.RUnlock() }'

- id: write-under-read-lock
  severity: critical
  title: A write under a read lock
  explanation: '`$TEXT` changes shared state while only `$LOCK.RLock()` is held. Other readers run at the same time, which is a data race.'
  advice: Take the write lock.
  match:
    kind: [assignment_statement, inc_statement, dec_statement, expression_statement]
    when:
      text: '^(delete\((?=\w+\.\w+,)|(?=[\w.]+(\[[^\n]*\])?( [-+]?= |\+\+|--)))(?<OWNER>\w+)\.'
      before: '(?<LOCK>$OWNER(\.\w+)?)\.RLock\(\)\s*;?\s*(defer [\w.]+RUnlock\(\))?(?:(?!Unlock\(|\.Lock\().)*$'
  bad: 'func (c *C) f(k string) { c.mu.RLock(); defer c.mu.RUnlock(); if old { delete(c.items, k) } }'
  good: 'func (c *C) f(k string) { c.mu.RLock(); v := c.items[k]; c.mu.RUnlock(); c.mu.Lock(); c.items[k] = v; c.mu.Unlock() }'

- id: lock-taken-twice
  severity: critical
  title: A method takes a lock that its caller holds
  explanation: '`$CALLEE` locks `$LOCK`, which is already held here. A Go mutex is not re-entrant, so this deadlocks.'
  advice: Call a variant that does not lock, or unlock first.
  match:
    - call: '^\w+\.\w+'
      when:
        $CALLEE: '^(?<OWNER>\w+)\.(?<NAME>\w+)$'
        signature: '^func \($OWNER (?<TYPE>\*\w+)\)'
        before: '(?<LOCK>$OWNER(?<FIELD>\.\w+))\.Lock\(\)<<still-locked>>'
        file: 'func \((?<SELF>\w+) $TYPE\) $NAME\([^\n{]*\{\s*(?<INNER>\k<SELF>)$FIELD\.R?Lock\(\)'
      unless: &later { lead: '^(go|defer) ' }
      orAt: [$LOCK, $INNER]
    - call: '^\w+\.\w+'
      when:
        $CALLEE: '^(?<OWNER>\w+)\.(?<NAME>\w+)$'
        signature: '^func \($OWNER (?<TYPE>\*\w+)\)'
        before: '(?<LOCK>$OWNER(?<FIELD>\.\w+))\.RLock\(\)<<still-locked>>'
        file: 'func \((?<SELF>\w+) $TYPE\) $NAME\([^\n{]*\{\s*(?<INNER>\k<SELF>)$FIELD\.Lock\(\)'
      unless: *later
      orAt: [$LOCK, $INNER]
  bad:
    - "func (c *C) Len() int { c.mu.Lock(); defer c.mu.Unlock(); return c.n }\nfunc (c *C) Add() { c.mu.Lock(); defer c.mu.Unlock(); c.n = c.Len() }"
    - "func (q *Q) Len() int { q.mu.Lock(); defer q.mu.Unlock(); return q.n }\nfunc (s *Q) Add() { s.mu.Lock(); s.n = s.Len(); s.mu.Unlock() }"
    - "func (c *C) Drop() { c.mu.Lock(); c.n = 0; c.mu.Unlock() }\nfunc (c *C) Get() { c.mu.RLock(); defer c.mu.RUnlock(); c.Drop() }"
  good:
    - "func (c *C) size() int { return c.n }\nfunc (c *C) Add() { c.mu.Lock(); defer c.mu.Unlock(); c.n = c.size() }"
    - "func (c *C) Drop() { c.mu.Lock(); c.n = 0; c.mu.Unlock() }\nfunc (c *C) Get() { c.mu.RLock(); n := c.n; c.mu.RUnlock(); c.Drop() }"

- id: lock-copied
  severity: major
  title: A lock or wait group is copied
  explanation: '`$NAME` is passed by value, so this function works on its own copy, which no other goroutine sees.'
  advice: Pass a pointer.
  match:
    - { kind: parameter_declaration, when: { text: '^(?<NAME>\w+) sync\.(Mutex|RWMutex|WaitGroup)$' }, fix: { find: 'sync\.', put: '*sync.' } }
    - { kind: method_declaration, when: { $receiver: '^\((?<NAME>\w+) (?<TYPE>\w+)\)$', $body: '$NAME\.(?<FIELD>\w+)\.R?Lock\(', file: 'type $TYPE struct \{[^}]*$FIELD\s+sync\.(RW)?Mutex' } }
  bad: ['func work(wg sync.WaitGroup) { wg.Done() }', "type C struct { mu sync.Mutex }\nfunc (c C) f() { c.mu.Lock() }"]
  good: 'func work(wg *sync.WaitGroup) { wg.Done() }'

- id: add-inside-goroutine
  severity: major
  title: '`Add` is called inside the goroutine'
  explanation: '`$NAME.Wait()` can run before this goroutine has started, see a count of zero, and return early.'
  advice: Call `Add` before the `go` statement.
  match: { kind: go_statement, when: { text: '^go func\([^\n{]*\{\s*(defer [\w.]+\(\)\s*)?(?<NAME>[\w.]*(wg|WG|[gG]roup))\.Add\(1\)' }, unless: { before: '$NAME\.Add\(' }, at: $NAME }
  bad: 'func f() { go func() { wg.Add(1); defer wg.Done() }(); wg.Wait() }'
  good: 'func f() { wg.Add(1); go func() { defer wg.Done() }(); wg.Wait() }'

- id: done-skipped
  severity: major
  title: '`Done` is skipped on an early return'
  explanation: This `return` leaves the goroutine before `$NAME.Done()`, so `Wait` blocks for ever.
  advice: Put `defer $NAME.Done()` first in the goroutine.
  match: { kind: go_statement, when: { text: '\b(?<AT>return)\b.*?(?<NAME>[\w.]*wg)\.Done\(\)' }, unless: { text: ['defer [\w.]*Done|defer func', 'Done\(\).*\breturn\b', 'func\(.*func\('] }, at: $AT }
  bad: 'func f() { go func() { if bad { return }; wg.Done() }() }'
  good: 'func f() { go func() { defer wg.Done(); if bad { return } }() }'

- id: unguarded-shared-write
  severity: critical
  title: Goroutines write to one variable without a lock
  explanation: Every goroutine of this loop writes to `$NAME` with no lock. Updates get lost, and concurrent writes to a map crash the program.
  advice: Guard it with a mutex, or send the results over a channel.
  match:
    - { kind: go_statement, when: { text: '[\s{](?<NAME>\w+)( = append\(\k<NAME>,|\+\+| \+= )', loops: '.', before: '(var $NAME|$NAME :=)(?=.*\bfor )' }, unless: &guarded { text: 'Lock\(|$NAME(, \w+)? :=|var $NAME|\.Do\(' }, at: $NAME }
    - { kind: go_statement, when: { text: '[\s{](?<NAME>\w+)\[[^\]\n]+\] = ', loops: '.', before: '$NAME := (make\()?map\[(?=.*\bfor )' }, unless: *guarded, at: $NAME }
  bad: 'func f() { var out []int; for _, a := range in { go func() { out = append(out, a) }() } }'
  good: 'func f() { out := make([]int, n); for i := range in { go func() { out[i] = 1 }() } }'

- id: cancel-dropped
  severity: minor
  title: The context is never cancelled
  explanation: The cancel function of `$CALLEE` is dropped, so the context and its timer live on until the parent ends or the time is up.
  advice: Keep the function, and `defer` it.
  match: { call: 'context\.With(?:Cancel|Timeout|Deadline)', when: { lead: ', _ :?= $' } }
  bad: 'func f() { ctx, _ := context.WithTimeout(parent, d) }'
  good: 'func f() { ctx, cancel := context.WithTimeout(parent, d); defer cancel() }'

- id: request-context-in-goroutine
  severity: major
  title: Background work uses the request's context
  explanation: The context of the request is cancelled when the handler returns, which cuts this goroutine's work short.
  advice: Use `context.WithoutCancel`, or a context of its own.
  match: { kind: go_statement, when: { text: '\br\.Context\(\)[,)]', signature: 'http\.ResponseWriter' }, unless: { function: 'WithoutCancel|Wait\(|<-|\bfor \{' } }
  bad: 'func f(w http.ResponseWriter, r *http.Request) { go mail(r.Context(), user) }'
  good: 'func f(w http.ResponseWriter, r *http.Request) { go mail(context.WithoutCancel(r.Context()), user) }'

- id: break-in-select
  severity: major
  title: '`break` leaves only the `select`'
  explanation: This `break` ends the `select`, not the loop around it, so the loop spins on after the channel is closed.
  advice: Use `return`, or break to a label.
  match: { kind: communication_case, when: { text: '^case <-[\w.]*(Done\(\)|done|quit|stop\w*):[^{]*\s(?<AT>break)\s*;?\s*$', loops: '^for' }, unless: { text: ' = ' }, at: $AT }
  bad: 'func f() { for { select { case <-ctx.Done(): break } } }'
  good: 'func f() { for { select { case <-ctx.Done(): return } } }'

- id: unbuffered-signal-channel
  severity: minor
  title: A signal can be missed
  explanation: '`$ARG1` has no buffer, and `signal.Notify` drops a signal that arrives while nothing is receiving.'
  advice: Give the channel a buffer of 1.
  match: { call: 'signal\.Notify', when: { before: '(?<AT>$ARG1) := make\(chan os\.Signal\)' }, at: $AT }
  bad: 'func f() { c := make(chan os.Signal); signal.Notify(c, os.Interrupt) }'
  good: 'func f() { c := make(chan os.Signal, 1); signal.Notify(c, os.Interrupt) }'
