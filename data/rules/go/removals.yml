- id: access-check-removed
  match:
    - kind: if_statement
      when: { $condition: '(?i)(?<NAME><<access-check>>)', text: '(?i)<<refusal>>|\b(throw|raise|abort|redirect\w*)\b|return \w*err|\b40[04]\b', remaining: &protects '\w\(' }
      unless: { added: &elsewhere '(?i)$NAME|<<access-kept>>', instead: &replaced '(?i)<<access-word>>|\bif\b', remaining: '$NAME' }
    - kind: if_statement
      when: { text: '(?i)^[^\n]*(\n[^\n]*)?<<refusal>>', $condition: ['(?i)<<access-word>>|user|secret|key|\bcan', '(?<NAME>.+)'], remaining: *protects }
      unless: { added: *elsewhere, instead: *replaced, $condition: '(?i)status|code|err' }
    - kind: if_statement
      when: { $condition: ['(?i)<<current-user>>', '(?i)(?<NAME>[\w.>$-]+\.(get)?<<owner-field>>(\(\))?(\.\w+(\(\))?)? ?(!=|\.equals)[^|&]*|!==? [\w.]+\.<<owner-field>>\b)'], text: '<<exit>>', remaining: *protects }
      unless: { added: '(?i)<<current-user>>|<<access-kept>>', instead: *replaced }
    - call: '[\w.>$:-]+'
      when: { $CALLEE: '(?i)(?<NAME>(?=require|ensure|assert|check|verify|validate|enforce|must|authori)<<access-check>>)!?$', lead: '^(await |if err :?= )?$', remaining: *protects }
      unless: { added: *elsewhere, instead: *replaced, remaining: '$NAME' }
    - kind: [identifier, selector_expression, call_expression]
      when:
        text: '(?i)^(\w+\.)?(?<NAME><<access-check>>|auth|protect)(\(.*\))?$'
        lead: '^(\w+ := )?[\w.]+\.(?<VERB>Handle(?:Func)?|GET|POST|PUT|PATCH|DELETE|Get|Post|Put|Patch|Delete|Group)\(\s*(?<PATH>["''`]/[^"''`]*["''`]),[^{]*$'
        ancestors: '^argument'
        statement: '$TEXT,|$NAME\('
        staying: '\.$VERB\(\s*$PATH'
      unless: { added: '(?i)$NAME|\.use\(', novel: '(?i)<<access-word>>|\bcan|user' }
    - call: '(?<=\.)[uU]se'
      when: { $ARGS: '(?i)^\((\w+\.)?(?<NAME><<access-check>>|auth|csrf|csurf)(\(.*\))?\)$', remaining: '\.(Handle(?:Func)?|GET|POST|PUT|PATCH|DELETE|Get|Post|Put|Patch|Delete|Group)\(' }
      unless: { added: *elsewhere }
  bad:
    - " func f(w W) {\n-\tif !user.IsAdmin {\n-\t\thttp.Error(w, no, http.StatusForbidden)\n-\t\treturn\n-\t}\n \twipe()\n }"
    - " func f() {\n-\tmux.Handle(\"/a\", requireAuth(list))\n+\tmux.Handle(\"/a\", list)\n }"
  good:
    - " func f() {\n-\tmux.Handle(\"/a\", requireAuth(list))\n \tmux.Handle(\"/b\", list)\n }"

- id: release-removed
  match:
    call: '(?<=\.)(?:Close|R?Unlock)'
    when: { $RECEIVER: '^(?<HANDLE>[\w.$]+?)(\.Body)?$', staying: '$HANDLE\.(R?[lL]ock|acquire|Wait\w*)\(|$HANDLE(, \w+)? :?= [^\n]*([oO]pen|[cC]onnect|acquire|Dial|Query|os\.Create|http\.|\.Do\(|Stream\(|Reader\(|Writer\()' }
    unless:
      added: '(?i)close|unlock|release|dispose|\b(with|using|try \()|$HANDLE(, \w+)? :?= |(return|[(,]) ?$HANDLE(?!\.)'
      function: '$TEXT.*$TEXT|\b(with|using|try \()[^\n]*$HANDLE'
  bad:
    - " func (s *S) f() {\n \ts.guard.Lock()\n-\tdefer s.guard.Unlock()\n \ts.n++\n }"
  good:
    - " func (s *S) f() {\n-\ts.guard.Lock()\n-\tdefer s.guard.Unlock()\n \ts.n.Add(1)\n }"
