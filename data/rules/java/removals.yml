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
    - kind: [annotation, marker_annotation]
      when: { text: '(?i)^[@\[]?(?<NAME>((Pre|Post)Authorize|Secured|RolesAllowed|Requires(Roles|Permissions|Authentication)|Authenticated)\b(?!.*permitAll).*)', remaining: '\w' }
      unless: { added: *elsewhere, instead: '(?i)@\w*(<<access-word>>)' }
  bad:
    - " class A {\n-  @Secured(ADMIN)\n   void wipe() { repo.deleteAll(); }\n }"
    - " class A { void f(User u) {\n-  if (!u.canEdit(doc)) throw new AccessDeniedException(no);\n   repo.save(doc);\n } }"
  good:
    - "+@Secured(ADMIN)\n class A {\n-  @Secured(ADMIN)\n   void wipe() { repo.deleteAll(); }\n }"

- id: release-removed
  match:
    call: '(?<=\.)(?:close|unlock|release)'
    when: { $RECEIVER: '^(?<HANDLE>[\w.$]+?)(\.Body)?$', staying: '$HANDLE\.(R?[lL]ock|acquire|Wait\w*)\(|$HANDLE(, \w+)? :?= [^\n]*([oO]pen|[cC]onnect|acquire|Dial|Query|os\.Create|http\.|\.Do\(|Stream\(|Reader\(|Writer\()' }
    unless:
      added: '(?i)close|unlock|release|dispose|\b(with|using|try \()|$HANDLE(, \w+)? :?= |(return|[(,]) ?$HANDLE(?!\.)'
      function: '$TEXT.*$TEXT|\b(with|using|try \()[^\n]*$HANDLE'
  bad:
    - " class A { void f() {\n   lock.lock();\n   n++;\n-  lock.unlock();\n } }"
  good:
    - " class A { void f() {\n-  lock.lock();\n   n.add(1);\n-  lock.unlock();\n } }"

- id: null-check-removed
  match:
    kind: if_statement
    when:
      $condition: '^\((?<NAME>\w+) == null\)$'
      $consequence: '<<exit>>'
      staying: '@Nullable [\w<> ]+ $NAME|$NAME = [^;]*(orElse\(null\)|\.(getHeader|getParameter|poll|readLine)\(<<inner>>\));'
      remaining: '^(?:(?!$NAME).)*$NAME\.\w'
    unless: { instead: '$NAME(?!\.)', added: '$NAME = ' }
  bad: " class A { int f(@Nullable String s) {\n-  if (s == null) return 0;\n   return s.length();\n } }"
  good: " class A { int f(String s) {\n-  if (s == null) return 0;\n   return s.length();\n } }"
