- id: missing-return
  match:
    - call: '^http\.(?:Error|NotFound)|^(?:write|respond|send|render)(?:With|JSON)?(?:Error|Err)'
      when: { lead: '^$', ancestors: &in-branch '^expression_statement statement_list block if_statement', $ARGS: '^\((w|rw|c)\b', onward: &goes-on '^(?!return\s*$)\S' }
      unless: &last { rest: '\w', after: '^\s*\} else' }
    - call: '^(?:c|ctx)\.(?:JSON|String|AbortWithStatus\w*|AbortWithError)|^w\.WriteHeader|^(?:write|respond)JSON'
      when: { lead: '^$', ancestors: *in-branch, $ARGS: '^\((w, )?([45]\d\d|http\.Status(Bad|Unauth|Forb|NotFound|Internal|Conflict|Unproc|TooMany|MethodNot))', onward: '\.(JSON|String|WriteHeader|ServeHTTP)\(|(write|respond)JSON\(' }
      unless: *last
  bad: 'func f(w W) { if err != nil { http.Error(w, "no", 400) }; save(a) }'
  good:
    - 'func f(w W) { if err != nil { http.Error(w, "no", 400); return }; save(a) }'
    - 'func f(w W) { if err != nil { http.Error(w, "no", 400) } }'

- id: nil-returned-for-error
  severity: major
  title: A failure is reported as success
  explanation: '`err` is not nil here, but the function returns a nil error, so its caller goes on as if the call had worked.'
  advice: Return the error.
  match:
    kind: if_statement
    when: { $condition: '^err != nil$', $consequence: '^\{\s*(?<AT>return) (nil, )?nil\s*\}$', signature: 'error\)?\s*$' }
    unless: { commented: '//', signature: '^func\(', previous: '(?i)stat\(|parse|atoi|cookie|lookup', $initializer: '(?i)stat\(|parse' }
    at: $AT
  bad: 'func f() error { if err := save(); err != nil { return nil }; return nil }'
  good: 'func f() error { if err := save(); err != nil { return err }; return nil }'

- id: error-check-inverted
  severity: major
  title: The error check is the wrong way round
  explanation: This branch handles `err` exactly when it is nil, and a real failure passes by.
  advice: Test `err != nil`.
  match:
    kind: if_statement
    when: { $condition: '^err == nil$', $consequence: '^\{\s*(return [^\n]*Errorf\([^\n]*, err\)|return nil, err\b|(log\.Fatal\w*|panic)\([^\n]*\berr\)|[^\n]*\berr\.Error\(\))' }
    fix: { find: 'err == nil', put: 'err != nil' }
  bad: 'func f() error { if err == nil { return fmt.Errorf("save: %w", err) }; return nil }'
  good: 'func f() error { if err == nil { return nil }; return err }'

- id: wrong-error-returned
  severity: major
  title: The wrong error is returned
  explanation: The branch tests `$NAME` but returns `err`, which an earlier check found to be nil, so the failure is lost.
  advice: Return `$NAME`.
  match:
    kind: if_statement
    when: { $condition: '^(?<NAME>\w+Err|err\w+) != nil$', $consequence: '^\{\s*(?<AT>return) [^\n]*\berr\)?\s*\}$', before: 'if err != nil \{[^{}]*return[^{}]*\}(?:(?!\berr\b).)*$' }
    unless: { $consequence: '$NAME', conditions: '\berr\b' }
    at: $AT
  bad: 'func f() error { if err != nil { return err }; if saveErr := save(); saveErr != nil { return err }; return nil }'
  good: 'func f() error { if err != nil { return err }; if saveErr := save(); saveErr != nil { return saveErr }; return nil }'

- id: error-overwritten
  severity: major
  title: An error is overwritten before it is checked
  explanation: The next statement assigns `err` again, so a failure of `$right` is never seen.
  advice: Check the error first.
  match:
    kind: [short_var_declaration, assignment_statement]
    when: { $left: '\berr$', $right: '\)$', lead: '^$', next: '^(\w+, )*err :?= ' }
    unless: { next: '= .*\berr\b' }
  bad: 'func f() error { a, err := load(); err = save(a); return err }'
  good: 'func f() error { a, err := load(); err = wrap(err); return err }'

- id: error-dropped
  severity: major
  title: An error that matters is dropped
  explanation: The error of `$CALLEE` is not looked at, so after a failure the code goes on with data that is missing or was not stored.
  advice: Check the error.
  match:
    - { call: '^tx\.Commit|NewDecoder\((?:r|req)\.Body\)\.Decode|^rows\.Scan|^c\.ShouldBind\w*', when: { lead: '^(_ = )?$', trail: '^$' }, unless: { commented: '//', function: 'tx\.Error|\.Begin\(\)\n' } }
    - { call: '^(?:os\.(?:Open|Create)|http\.(?:Get|Post)|\w*[cC]lient\.Do|(?:\w+\.)?db\.(?:Query|Begin)\w*|bcrypt\.GenerateFromPassword)', when: { lead: '^\w+, _ :?= $' }, unless: { after: '^[^{]*[!=]= nil' } }
  bad: ['func f() { tx.Commit() }', 'func f() { resp, _ := http.Get(u); use(resp.Body) }']
  good: 'func f() error { return tx.Commit() }'

- id: error-not-thrown
  title: An error is created but not returned
  advice: Return it.
  match: { call: '^(?:fmt\.Errorf|errors\.(?:New|Wrapf?))', when: { ancestors: '^expression_statement' } }
  bad: 'func f() { if bad { fmt.Errorf("bad") } }'
  good: 'func f() error { return fmt.Errorf("bad") }'

- id: defer-before-check
  severity: major
  title: '`defer` comes before the error check'
  explanation: When the call fails, `$NAME` is nil, and this `defer` panics.
  advice: Check the error first.
  match:
    kind: defer_statement
    when: { text: '^defer (?<NAME>\w+)\.(Body\.Close|Close|Rollback)\(', previous: '^$NAME, err :?= (?!os\.)', next: '^if err != nil' }
  bad: 'func f() { resp, err := http.Get(u); defer resp.Body.Close(); if err != nil { return } }'
  good: 'func f() { resp, err := http.Get(u); if err != nil { return }; defer resp.Body.Close() }'

- id: defer-in-loop
  severity: minor
  title: '`defer` in a loop waits for the function to end'
  explanation: '`$TEXT` runs when the function returns, not after each round, so what each round takes is still held in the next.'
  advice: Move the body of the loop into a function, or release at the end of each round.
  match: { kind: defer_statement, when: { text: '^defer [\w.]+\.(Close|R?Unlock)\(\)', loops: '^for' }, unless: { onward: '(^|\n)(return|break)\b', rest: 'append\(\w+, \w+\)\s*$|\bbreak\b' } }
  bad: 'func f() { for _, p := range paths { h := open(p); defer h.Close(); use(h) } }'
  good: 'func f() { for _, p := range paths { func() { h := open(p); defer h.Close() }() } }'

- id: resource-never-closed
  advice: Add a `defer` that closes it, after the error check.
  match:
    - call: '^http\.(?:Get|Post|PostForm)|(?:\w*[cC]lient)\.Do'
      when: { lead: '^(?<HANDLE>\w+), \w+ :?= $', after: '$HANDLE\.(Body|StatusCode)' }
      unless: &closed { after: 'Close\b|[cC]lose\w*\(|(return|[(,:=]) ?$HANDLE(?!\.)|(return|:|=) $HANDLE\.Body' }
    - call: '(?:db|DB|tx|conn|pool)\.Query(?:Context|x)?|^os\.(?:Open|Create|OpenFile)|^net\.Dial\w*'
      when: { lead: '^(?<HANDLE>[a-z]\w*), \w+ := $' }
      unless: { after: '[cC]lose|(return|[:=]|return [^\n]*,) ?$HANDLE(?!\.)|(?<!NewScanner|NewDecoder|NewEncoder|ReadAll|csv\.NewReader|Copy)[({,] ?$HANDLE[,)}]' }
    - call: '\w*[cC]lient\.(?:Get|Post|PostForm)'
      when: { lead: '^(?<HANDLE>\w+), \w+ :?= $', after: '$HANDLE\.StatusCode(?!\()|(ReadAll|NewDecoder)\($HANDLE\.Body\)', file: '\bhttp\.(Default)?Client\b' }
      unless: *closed
  bad:
    - 'func f() error { resp, err := http.Get(u); if err != nil { return err }; return json.NewDecoder(resp.Body).Decode(&a) }'
    - 'func f() { rows, err := db.Query(q); for rows.Next() { if bad { return } } }'
    - 'func f(client *http.Client) bool { res, err := client.Get(u); return err == nil && res.StatusCode < 400 }'
  good:
    - 'func f() (*os.File, error) { h, err := os.Open(p); return h, err }'
    - 'func f(client *Tracker) string { note, err := client.Get(id); check(err); return trim(note.Body) }'

- id: resource-skipped
  match:
    - call: '(?:^http|\w*[cC]lient)\.(?:Do|Get|Head|Post|PostForm)|(?:db|DB|tx)\.Query(?:Context)?|^os\.(?:Open|Create|OpenFile)|^net\.Dial\w*'
      when: { lead: '^(?<HANDLE>[a-z]\w*), \w+ :?= $' }
      skips: '$HANDLE(\.Body)?\.Close\('
    - call: '(?<=\.)Begin(?:Txx?|x)?'
      when: { lead: '^(?<HANDLE>\w+), err :?= $' }
      unless: { after: 'defer ' }
      skips: '$HANDLE\.(Rollback|Commit)\('
  bad:
    - 'func f() error { resp, err := http.Get(u); if err != nil { return err }; if resp.StatusCode != 200 { return errBad }; defer resp.Body.Close(); return nil }'
    - 'func f() error { tx, err := db.Begin(); if err != nil { return err }; if bad { return errBad }; return tx.Commit() }'
    - 'func f() error { res, err := apiClient.Post(u, kind, in); if err != nil { return err }; if res.ContentLength > max { return errBig }; return res.Body.Close() }'
    - 'func f() { for _, p := range paths { h, err := os.Open(p); if err != nil { continue }; if stale(p) { continue }; h.Close() } }'
  good:
    - 'func f() error { tx, err := db.Begin(); if err != nil { return err }; defer tx.Rollback(); if bad { return errBad }; return tx.Commit() }'
    - 'func f() { h, err := os.Open(p); if err != nil { return }; for next() { if blank { continue } }; h.Close() }'
    - 'func f() { for _, p := range paths { h, err := os.Open(p); if err != nil { continue }; if keep { all = append(all, h); continue }; h.Close() } }'

- id: used-after-failure
  severity: major
  title: The result is used after its call failed
  explanation: This branch only logs the error and goes on. `$NAME` is nil after a failure, so the next statement panics.
  advice: Return or `continue` after logging.
  match:
    kind: if_statement
    when:
      text: '^if err != nil \{\s*(?<AT>(s?log|fmt|[\w.]*[lL]ogger)\.(Print|Error|Warn)\w*)\(<<inner>>\)\s*\}$'
      previous: '^(?<NAME>\w+), err :?= (http\.|[\w.]*\.(Do|Query\w*|Begin\w*|Dial\w*|Accept)\()'
      next: '^(?![^\n]*$NAME [!=]= nil)[^\n]*$NAME\.'
    at: $AT
  bad: 'func f() { resp, err := http.Get(u); if err != nil { log.Println(err) }; defer resp.Body.Close() }'
  good: 'func f() { resp, err := http.Get(u); if err != nil { log.Println(err); return }; defer resp.Body.Close() }'
