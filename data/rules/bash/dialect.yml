kinds:
  calls: [command]
  writes: [variable_assignment]
  functions: [function_definition]
  comments: [comment]
  blocks: [program, compound_statement, do_group, if_statement, elif_clause, else_clause, case_item]
  literals: [number]
certain:
  exits: 'exit( |$)'
  nulls: '(?!)'
  failsOnNull: '(?!)'
