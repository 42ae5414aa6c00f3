kinds:
  calls: [call_expression]
  writes: [short_var_declaration, assignment_statement, var_spec, range_clause]
  functions: [function_declaration, method_declaration, func_literal]
  comments: [comment]
  blocks: [statement_list]
  literals: [int_literal, nil]
certain:
  throws: 'panic\(|log\.Panic(f|ln)?\('
  exits: '(os|syscall)\.Exit\(|(log|logrus|klog)\.Fatal(f|ln)?\('
  nulls: '^nil$'
  # A method can be called on a nil pointer.
  failsOnNull: '^\*§|§\.\w+\b(?!\()'
  defaults: { nil: '^var \w+ \*[\w.]+$', '0': '^var \w+ u?int\d*$' }
sources: '(?:r|req|request|c\.Request(?:\(\))?)\.(?:URL\.Query|URL\.Path|FormValue|PostFormValue|FormFile|PathValue|Form|PostForm|Header\.Get)|mux\.Vars|chi\.URLParam|(?:c|ctx)\.(?:Query|DefaultQuery|Param|Params|PostForm|QueryParam|FormValue|FormFile|GetHeader)'
binders: 'NewDecoder\((?:r|req)\.Body\)\.Decode|(?:c|ctx)\.(?:(?:Should)?Bind\w*|BodyParser)'
safeParameters: '\s(\[\])?(u?int\d*|float\d+|bool|time\.\w+|uuid\.UUID)$'
carriers: 'Get|String|string|strings\.(?:Trim\w*|To\w+|Join|Split)|(?:file)?path\.Clean|url\.(?:Query|Path)Unescape'
formatters: 'fmt\.[SF]printf'
pathJoiners: '(?:file)?path\.Join'
sanitisers: '\.(ID|Limit|Offset|Page|Size|Count)$'
guards: '<<checked>>|(?:ok :?= |if !?)[\w.]+\[$V\]|(?:Atoi|Parse(?:Int|Uint|Float)|uuid\.Parse)\($V'
