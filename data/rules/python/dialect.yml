kinds:
  calls: [call]
  writes: [assignment, augmented_assignment, for_statement, named_expression]
  functions: [function_definition]
  comments: [comment]
  blocks: [module, block]
  literals: [integer, float, none]
certain:
  throws: 'assert\s*\(?(False|0|None|1 == [02])\)?\s*(,|$)|(flask\.)?abort\([45]\d\d\)'
  exits: '(sys\.)?exit\(|quit\(|os\.(_exit|abort)\('
  nulls: '^None$'
  failsOnNull: '§(\.(?!__)|\[)'
  declaresLocals: false
  floatsDivide: false
  percentFormats: true
sources: '(?:self\.|flask\.)?(?:request|req)\.(?:args|form|values|json|get_json|data|get_data|body|files|cookies|headers|GET|POST|FILES|COOKIES|query_params|path_params|query|match_info|params)|self\.get_(?:query_|body_)?argument|event\[.(?:body|queryStringParameters|pathParameters).\]'
requestParameters: '\b(Query|Form|Body|Header|Cookie)\(|: UploadFile'
routes: '@\w+\.(?:route|get|post|put|patch|delete)\((?![^\n]*<(?:int|uuid|float):$V)'
safeParameters: '^(self|cls|request)\b|:\s*(Optional\[)?(int|float|bool|UUID|uuid\.UUID|date|datetime|Decimal|Literal)\b|Depends\(|=\s*\d+$'
carriers: 'get|getlist|items|[lr]?strip|lower|upper|decode|encode|str|split|join|read|unquote\w*|(?:urlsafe_)?b64decode|json\.loads|dict|to_dict|text|Path|abspath|normpath|realpath|resolve|dedent'
formatters: '(?<=\.)format'
pathJoiners: 'path\.join|joinpath'
sanitisers: '(\)|path)\.(name|stem|suffix)$|\.(id|pk)$'
guards: '<<checked>>|(?:if|elif|and|or|assert) (?:not )?$V(?:\.\w+\(\))? (?:not )?in\b|\b(?:int|UUID)\($V\)|type=int'
