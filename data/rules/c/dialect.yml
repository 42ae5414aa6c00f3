kinds:
  calls: [call_expression]
  writes: [init_declarator, assignment_expression]
  functions: [function_definition]
  comments: [comment]
  blocks: [compound_statement, case_statement]
  literals: [number_literal]
certain:
  exits: '(std::|::)?(exit|_exit|_Exit|quick_exit)\(.+\)|(std::|::)?abort\(\)|std::terminate\(\)|__builtin_trap\('
  nulls: '^(NULL|nullptr)$'
  failsOnNull: '§\s*->|^\*§'
