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
      when: { text: '(?i)^[@\[]?(?<NAME>UseGuards\([^)]*(auth|jwt|role|admin|perm|owner)[^)]*\)|Roles\(.*\)|<<access-check>>)', remaining: '\w' }
      unless: { added: *elsewhere, instead: '(?i)@\w*(<<access-word>>)' }
    - kind: [identifier, member_expression, call_expression]
      when:
        text: '(?i)^(\w+\.)?(?<NAME><<access-check>>|auth|protect)(\(.*\))?$'
        lead: '^[\w.]+\.(?<VERB>get|post|put|patch|delete|use|all)\(\s*(?<PATH>["''`]/[^"''`]*["''`]),[^{]*(\{ (preHandler|onRequest): [^{]*)?$'
        ancestors: '^(array )?(pair object )?argument'
        trail: '^\]?( \})?,'
        staying: '\.$VERB\(\s*$PATH'
      unless: { added: '(?i)$NAME|\.use\(', novel: '(?i)<<access-word>>|\bcan|user' }
    - call: '(?<=\.)[uU]se'
      when: { $ARGS: '(?i)^\((\w+\.)?(?<NAME><<access-check>>|auth|csrf|csurf)(\(.*\))?\)$', remaining: '\.(get|post|put|patch|delete|use|all)\(' }
      unless: { added: *elsewhere }
  bad:
    - " function f(req, res) {\n-  if (!req.user.isAdmin) return res.sendStatus(403);\n   wipe(req.params.id);\n }"
    - " async function f(user, id) {\n-  await assertCanEdit(user, id);\n+  // await assertCanEdit(user, id);\n   wipe(id);\n }"
    - " function f(req, res) {\n-  if (post.authorId !== req.user.id) throw new NotFound();\n   wipe(post);\n }"
    - "-router.delete('/a/:id', requireAdmin, wipe);\n+router.delete('/a/:id', limiter, wipe);"
    - " router.post(\n   '/a',\n-  auth('manage'),\n   create,\n );"
    - "-router.use(requireLogin);\n router.get('/a', list);"
    - " class A {\n-  @UseGuards(JwtAuthGuard)\n   @Get()\n   list() { return all(); }\n }"
  good:
    - "-router.delete('/a/:id', requireAdmin, wipe);\n router.get('/a', list);"
    - "+router.use(requireAdmin);\n-router.delete('/a', requireAdmin, wipe);\n+router.delete('/a', wipe);"
    - " function f(req, res) {\n-  if (!req.user.isAdmin) return res.sendStatus(403);\n+  requireAdmin(req.user);\n   wipe(req.params.id);\n }"
    - "-function f(req, res) {\n-  if (!req.user.isAdmin) return res.sendStatus(403);\n-  wipe(req.params.id);\n-}\n go();"

- id: release-removed
  match:
    call: '(?<=\.)(?:close|release|unlock)'
    when: { $RECEIVER: '^(?<HANDLE>[\w.$]+?)(\.Body)?$', staying: '$HANDLE\.(R?[lL]ock|acquire|Wait\w*)\(|$HANDLE(, \w+)? :?= [^\n]*([oO]pen|[cC]onnect|acquire|Dial|Query|os\.Create|http\.|\.Do\(|Stream\(|Reader\(|Writer\()' }
    unless:
      added: '(?i)close|unlock|release|dispose|\b(with|using|try \()|$HANDLE(, \w+)? :?= |(return|[(,]) ?$HANDLE(?!\.)'
      function: '$TEXT.*$TEXT|\b(with|using|try \()[^\n]*$HANDLE'
  bad:
    - " async function f() {\n   const file = await open(path);\n   await file.write(a);\n-  await file.close();\n }"
  good:
    - " async function f() {\n-  const file = await open(path);\n   go();\n-  await file.close();\n }"

- id: null-check-removed
  match:
    - kind: if_statement
      when:
        $condition: &absent '^\((!|(?=\w+ ===? (null|undefined)))(?<NAME>\w+)( ===? \w+)?\)$'
        $consequence: '<<exit>>'
        staying: '$NAME(\?:|: [\w<>\[\] |]+\| (null|undefined))|$NAME = (await )?[\w.]+\.(find(One\w*|Unique|First|ByPk|ById)?|match|querySelector)\(<<inner>>\);?\n'
        remaining: &used '^(?:(?!$NAME).)*$NAME\.\w'
      unless: { instead: '$NAME(?!\.)', added: '$NAME (\?\?|\|\|)?= ' }
    - kind: if_statement
      when:
        $condition: *absent
        $consequence: '<<exit>>'
        staying: '$NAME = (await )?(this\.)?(?<MAKER>\w+)\(<<inner>>\);'
        file: '$MAKER\(<<inner>>\): [\w<>\[\] |]+\| (null|undefined)'
        remaining: *used
      unless: { instead: '$NAME(?!\.)', added: '$NAME (\?\?|\|\|)?= |$MAKER' }
  bad: " function f(user: User | null) {\n-  if (!user) return '';\n   return user.name;\n }"
  good:
    - "-function f(user: User | null) {\n-  if (!user) return '';\n+function f(user: User) {\n   return user.name;\n }"
    - " function f(user?: User) {\n-  if (!user) return '';\n   go();\n-  return user.name;\n+  return user?.name;\n }"
