kinds:
  calls: [call]
  writes: [assignment, operator_assignment]
  functions: [method, singleton_method]
  comments: [comment]
  blocks: [program, body_statement, block_body, then, else, do, begin, ensure]
  literals: [integer, nil]
certain:
  throws: '(Kernel\.)?raise\(|fail\(["''A-Z]'
  exits: '((Kernel|Process)\.)?(exit!?|abort)\('
  nulls: '^nil$'
  failsOnNull: '§(\[|\.(?!(to_\w+|as_json|inspect|presence\w*|try|class|dup|clone|tap|then|yield_self|itself|hash|freeze|object_id|\w*send|method\w*|instance_\w+|singleton_\w+|display|rationalize|with\w*)\b|\w+\?)\w)'
  declaresLocals: false
  percentFormats: true
sources: 'params|cookies|request\.(?:params|body|raw_post|headers)'
safeParameters: '(^|_)ids?\b'
carriers: 'to_s|strip|downcase|upcase|fetch|dig|require|presence|read|decode64|to_unsafe_h|URI|URI\.parse'
pathJoiners: '(?:File|Rails\.root)\.join'
guards: '<<checked>>|$V\s*(=~|!~|\.in\?|\.presence_in)'
