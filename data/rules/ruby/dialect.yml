kinds:
  calls: [call]
  writes: [assignment, operator_assignment]
  functions: [method, singleton_method]
  comments: [comment]
sources: 'params|cookies|request\.(?:params|body|raw_post|headers)'
safeParameters: '(^|_)ids?\b'
carriers: 'to_s|strip|downcase|upcase|fetch|dig|require|presence|read|decode64|to_unsafe_h|URI|URI\.parse'
pathJoiners: '(?:File|Rails\.root)\.join'
guards: '<<checked>>|$V\s*(=~|!~|\.in\?|\.presence_in)'
