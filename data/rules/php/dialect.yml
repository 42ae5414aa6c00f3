kinds:
  calls: [function_call_expression, member_call_expression, scoped_call_expression, object_creation_expression]
  writes: [assignment_expression, augmented_assignment_expression]
  functions: [function_definition, method_declaration]
  comments: [comment]
  blocks: [program, compound_statement, colon_block, case_statement, default_statement]
  literals: [integer, float, 'null']
certain:
  throws: 'abort\([45]\d\d\)'
  exits: '\\?(die|exit)\('
  nulls: '(?i)^null$'
  failsOnNull: '§\s*->(?![\w>-]+(\[[^\]]*\])*\s*\?\?)'
  declaresLocals: false
  floatsDivide: false
sources: '\$_(?:GET|POST|REQUEST|COOKIE)|(?:\$request|request\(\))->(?:input|get|query|post|all|getContent|(?:query|request)->get)|request'
safeParameters: '^\??(int|float|bool)\b'
carriers: '[lr]?trim|strto(?:lower|upper)|(?:raw)?urldecode|base64_decode|stripslashes|substr'
formatters: 'sprintf'
sanitisers: '^\((int|float|bool)\)'
guards: '<<checked>>|filter_var\($V'
