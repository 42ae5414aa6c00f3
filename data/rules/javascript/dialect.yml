kinds:
  calls: [call_expression, new_expression]
  writes: [variable_declarator, assignment_expression, augmented_assignment_expression, for_in_statement]
  functions: [function_declaration, function_expression, arrow_function, method_definition]
  comments: [comment]
  blocks: [program, statement_block, switch_case, switch_default]
  literals: [number, 'null', undefined]
certain:
  throws: 'assert(\.ok)?\((false|0)\)|assert\.fail\('
  exits: 'process\.(exit|abort)\(|Deno\.exit\('
  nulls: '^(null|undefined)$'
  failsOnNull: '§\s*[.\[]'
  defaults: { undefined: '^let \w+;?$' }
sources: '(?:req|request|ctx|ctx\.request)\??\.(?:query|params|body|headers|cookies|payload|get|header|param|json|formData|path)|(?:req|request)\.file\.originalname|c\.req\.(?:query|param|json|header)|event\.(?:body|queryStringParameters|pathParameters)|(?:[\w.]+\.|new URL\([^()]*\)\.)?searchParams\.get|(?:window\.|document\.)?location\.(?:search|hash)|useSearchParams|useParams|router\.query'
requestParameters: '@(Query|Param|Body|Headers)\('
safeParameters: ':\s*(number|boolean|bigint|Date)\b|:\s*["'']|Parse\w+Pipe|=\s*\d+$'
carriers: 'get|filter|at|pad(?:Start|End)|trim\w*|to(?:Lower|Upper)Case|toString|String|slice|substr(?:ing)?|split|join|concat|normalize|decodeURI(?:Component)?|JSON\.parse|Buffer\.from|atob|new URL(?:SearchParams)?'
formatters: 'util\.format'
pathJoiners: '^(?:path\.(?:posix\.)?)?(?:join|resolve)'
sanitisers: '\.(length|size)$|^(!|typeof |[+-])'
guards: '<<checked>>|$V\s+in\s|is(NaN|Integer|Finite)\((Number\()?$V|\(!\w+\[$V\]|[pP]arse\($V\);|validationResult\('
