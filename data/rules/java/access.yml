- id: owner-not-checked
  match:
    call: '(?<=\.)(?:find|delete|getReference)ById'
    when: { $RECEIVER: '(?<MODEL>.+)', $ARG1: '^(?<SOURCE>\w+)$', signature: '@PathVariable[^,]* $SOURCE', file: '$MODEL\.\w+ByIdAnd(User|Owner|Account|Tenant|Customer)' }
    unless: { function: '(?i)<<minds-user>>' }
  bad: 'class A { B a() { return notes.findByIdAndOwner(id, me); } void b(@PathVariable long id) { notes.deleteById(id); } }'
  good: 'class A { void b(@PathVariable long id) { notes.deleteById(id); } }'

- id: hard-coded-key
  match: { call: 'signWith|setSigningKey|hmacShaKeyFor|Algorithm\.HMAC\d+', when: { $LAST: '^"[^"]' } }
  bad: 'Object a = Algorithm.HMAC256("letmein");'
  good: 'Object a = Algorithm.HMAC256(key);'

- id: script-readable-cookie
  match:
    call: '^new Cookie'
    when: { $ARG1: '(?i)^(?<NAME><<session-cookie>>)$', after: 'addCookie' }
    unless: { after: 'setHttpOnly\((?!false)|setMaxAge\(0' }
  bad: 'class A { void f() { Cookie c = new Cookie("session", id); res.addCookie(c); } }'
  good: 'class A { void f() { Cookie c = new Cookie("session", id); c.setHttpOnly(true); res.addCookie(c); } }'

- id: domain-suffix
  match: { call: '(?:[oO]rigin|host|getHost\(\)|email)\.(?:endsWith|contains)', when: { $ARG1: '^<<bare-domain>>$', function: '(?i)allow|trust|safe|redirect|<<refusal>>' } }
  bad: 'class A { boolean allowed(URI u) { return u.getHost().endsWith("example.com"); } }'
  good: 'class A { boolean allowed(URI u) { return u.getHost().endsWith(".example.com"); } }'

- id: weak-key
  match: { call: '(?<=\.)initialize', when: { $ARG1: '^(512|1024)$', before: 'KeyPairGenerator\.getInstance\("RSA' } }
  bad: 'class A { void f() { var g = KeyPairGenerator.getInstance("RSA"); g.initialize(1024); } }'
  good: 'class A { void f() { var g = KeyPairGenerator.getInstance("RSA"); g.initialize(4096); } }'
