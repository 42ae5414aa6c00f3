kinds:
  calls: [method_invocation, object_creation_expression]
  writes: [variable_declarator, assignment_expression, enhanced_for_statement, resource]
  functions: [method_declaration, constructor_declaration]
  comments: [line_comment, block_comment]
  blocks: [program, block, constructor_body, switch_block_statement_group]
  literals: [decimal_integer_literal, null_literal]
certain:
  throws: 'assert false\s*[:;]'
  exits: 'System\.exit\(|Runtime\.getRuntime\(\)\.(exit|halt)\('
  nulls: '^null$'
  failsOnNull: '§\s*[.\[]'
sources: '(?:req|request|httpRequest)\.get(?:Parameter\w*|Header|QueryString|PathInfo|InputStream|Reader)|\w+\.getOriginalFilename|ctx\.(?:queryParam|pathParam|formParam)'
requestParameters: '@(Request(Param|Body|Header)|PathVariable|CookieValue|(Query|Path|Form|Header)Param)\b'
safeParameters: '\b(int|long|short|double|float|boolean|Integer|Long|Double|Boolean|UUID|BigDecimal|Local\w+|Instant|Date|\w*(Status|Type))>?\s+\w+$|@Pattern'
carriers: 'get(?!Id$|FileName$|Size$|Page$|Limit$|Class$)\w*|trim|strip|to(?:Lower|Upper)Case|toString|substring|concat|valueOf|decode|normalize|toFile|toPath|toAbsolutePath|toURL|toUri|URI\.create|new (?:String|StringBuilder|URL|URI|ByteArrayInputStream|ObjectInputStream)'
formatters: 'String\.format|formatted'
pathJoiners: 'Paths\.get|Path\.of|new File|resolve'
sanitisers: '^\((int|long)\)|\.length$'
guards: '<<checked>>|(?:parse(?:Int|Long)|UUID\.fromString|\.equals\w*|matcher)\($V'
