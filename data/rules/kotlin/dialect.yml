kinds:
  calls: [call_expression]
  writes: [property_declaration, assignment]
  functions: [function_declaration, secondary_constructor]
  comments: [line_comment, multiline_comment]
  blocks: [statements]
  literals: [integer_literal, long_literal]
certain:
  throws: 'TODO\(|(check|require)\(false\)'
  exits: '(kotlin\.system\.)?exitProcess\(|System\.exit\(|Runtime\.getRuntime\(\)\.(exit|halt)\('
  nulls: '^null$'
  failsOnNull: '§!!'
