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
    - kind: decorator
      when: { text: '(?i)^[@\[]?(?<NAME>(\w+\.)?<<access-check>>|permission_classes\(.*Is\w+.*)', remaining: '\w' }
      unless: { added: *elsewhere, instead: '(?i)@\w*(<<access-word>>)' }
    - kind: [assignment, default_parameter, typed_default_parameter, keyword_argument]
      when: { text: '(?i)(?<NAME>^permission_classes = .*\bIs\w+.*|Depends\((<<access-check>>|get_current_\w+))', remaining: '\w' }
      unless: { added: '(?i)Depends\((?!get_(db|session))|<<access-kept>>' }
    - kind: class_definition
      when: { $superclasses: '(?<NAME>\w+(Required|PassesTest)Mixin)', $name: '(?<CLASS>.+)', instead: 'class $CLASS' }
      unless: { added: '(?i)Mixin|<<access-kept>>' }
      at: $NAME
  bad:
    - "-class A(LoginRequiredMixin, View):\n+class A(View):\n     model = B"
    - "-@login_required\n def export(request):\n     return dump()"
    - " def hook(request):\n-    if not hmac.compare_digest(a, b):\n-        abort(400)\n     handle(request)"
    - " class A(View):\n-    permission_classes = [IsAdminUser]\n     queryset = B.objects.all()"
  good:
    - "-@login_required\n+@permission_required('a')\n def export(request):\n     return dump()"
    - "-@login_required\n-def export(request):\n-    return dump()\n go()"

- id: release-removed
  match:
    call: '(?<=\.)(?:close|release)'
    when: { $RECEIVER: '^(?<HANDLE>[\w.$]+?)(\.Body)?$', staying: '$HANDLE\.(R?[lL]ock|acquire|Wait\w*)\(|$HANDLE(, \w+)? :?= [^\n]*([oO]pen|[cC]onnect|acquire|Dial|Query|os\.Create|http\.|\.Do\(|Stream\(|Reader\(|Writer\()' }
    unless:
      added: '(?i)close|unlock|release|dispose|\b(with|using|try \()|$HANDLE(, \w+)? :?= |(return|[(,]) ?$HANDLE(?!\.)'
      function: '$TEXT.*$TEXT|\b(with|using|try \()[^\n]*$HANDLE'
  bad:
    - " def f():\n     lock.acquire()\n     go()\n-    lock.release()"
  good:
    - " def f():\n-    lock.acquire()\n-    go()\n-    lock.release()\n+    with lock:\n+        go()"

- id: null-check-removed
  match:
    kind: if_statement
    when:
      $condition: '^(not |(?=\w+ is None))(?<NAME>\w+)( is None)?$'
      $consequence: '<<exit>>'
      staying: '$NAME(: (Optional\[|[\w.\[\]]+ \| None)|=None)|$NAME = [^\n]*(\.(first|one_or_none|scalar_one_or_none|fetchone)\(\)|(re\.(match|search)|find_one|query\.get|session\.get)\(<<inner>>\))\n'
      remaining: '^(?:(?!$NAME).)*$NAME[.\[]'
    unless: { instead: '$NAME(?!\.)', added: '$NAME = ' }
  bad: " def f(user: User | None):\n-    if user is None:\n-        return ''\n     return user.name"
  good: " def f(user: User):\n-    if user is None:\n-        return ''\n     return user.name"
