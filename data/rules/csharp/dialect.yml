kinds:
  calls: [invocation_expression, object_creation_expression]
  writes: [variable_declarator, assignment_expression]
  functions: [method_declaration, local_function_statement]
  comments: [comment]
  blocks: [block, switch_section]
  literals: [integer_literal, real_literal, null_literal]
certain:
  exits: '(System\.)?Environment\.(Exit|FailFast)\('
  nulls: '^null$'
  # An extension method can be called on null, so of the calls only those to well-known instance methods count.
  failsOnNull: '§!?(\[|\.(?!HasValue)\w+\b(?![(<])|\.(ToString|GetType|Trim\w*|To(Upper|Lower)\w*|Substring|Split|Replace|Contains|StartsWith|Add|Clear|Dispose)\()'
sources: '(?:\w+\.)?Request\.(?:Query|QueryString|Form|Headers|Cookies|Body)'
requestParameters: '\[From(Query|Body|Route|Form|Header)|IFormFile'
routes: '\[Http(Get|Post|Put|Patch|Delete)'
safeParameters: '\b(int|long|double|decimal|bool|Guid|DateTime\w*|CancellationToken)\??\s|FromServices'
carriers: 'Trim|To(?:Lower|Upper)\w*|ToString|new Uri|GetFullPath'
formatters: '[sS]tring\.Format'
pathJoiners: 'Path\.(?:Combine|Join)'
sanitisers: '\.(Length|Count|Id)$'
guards: '<<checked>>|Parse\($V'
