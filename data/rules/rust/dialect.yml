kinds:
  calls: [call_expression, macro_invocation]
  writes: [let_declaration, assignment_expression, compound_assignment_expr]
  functions: [function_item]
  comments: [line_comment, block_comment]
  blocks: [block]
  literals: [integer_literal, generic_function]
certain:
  throws: '(std::)?(panic|todo|unimplemented|unreachable)!\(|assert!\(false\)|(anyhow::)?bail!\(|Err\(.*\)\?$'
  exits: '(std::)?process::(exit|abort)\('
  nulls: '^(Option::(<.*>::)?)?None(::<.*>)?$'
  failsOnNull: '§\s*\.(unwrap|expect)\('
sources: 'req\.(?:match_info|query_string)'
requestParameters: '\b(Query|Json|Form)<|\bPath<String>'
safeParameters: '[:<] ?&?([iu](8|16|32|64|size)|f32|f64|bool|Uuid)\b'
carriers: 'as_str|to_string|to_owned|clone|trim|into_inner|unwrap\w*|Path::new|PathBuf::from|String::from'
formatters: 'format!'
pathJoiners: '(?<=\.)join'
guards: '<<checked>>|$V\.(chars|contains|parse)'
