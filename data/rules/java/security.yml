- id: weak-random
  advice: Use `SecureRandom`.
  match:
    - { call: &random 'Math\.random|(?:new Random|ThreadLocalRandom\.current)\(\)\.next\w+', when: { lead: &named '(?i)(?<NAME>\w*<<unguessable>>)\s*(\+?=|\()' } }
    - { call: 'Math\.random|new Random|ThreadLocalRandom\.current', when: { signature: &maker '(?i)(?<NAME>(?:gen|create|make|new|random|issue)\w*<<unguessable>>)\(' } }
    - { call: '^\w+\.next(?:Int|Long|Bytes)', when: { lead: *named, file: '$RECEIVER = new Random\(' } }
    - { call: '^\w+\.next(?:Int|Long|Bytes)', when: { signature: *maker, file: '$RECEIVER = new Random\(' }, unless: { function: 'new Random' } }
    - { call: '^[\w.]+\.nextBytes', when: { $ARG1: '^(?<PART>\w+)$', after: &spelled '(?i)<<spelled-as-secret>>', file: '$RECEIVER = (new (java\.util\.)?Random|ThreadLocalRandom\.current)\(' }, unless: { signature: *maker, function: 'SecureRandom' } }
    - { call: '(?:new Random|ThreadLocalRandom\.current)\(\)\.nextBytes', when: { $ARG1: '^(?<PART>\w+)$', after: *spelled }, unless: { signature: *maker } }
    - { call: '^\w+\.nextBytes', when: { $ARG1: '(?i)^(?<NAME>\w*<<unguessable>>(Bytes)?)$', file: '$RECEIVER = new Random\(' }, unless: { signature: *maker, function: 'SecureRandom' } }
  bad:
    - 'class A { Random r = new Random(); String generateOtp() { return "" + r.nextInt(999999); } }'
    - 'class A { void f() { new Random().nextBytes(raw); user.apiKey = Base64.getEncoder().encodeToString(raw); } }'
    - 'class A { Random r = new Random(); void f() { r.nextBytes(salt); } }'
  good:
    - 'class A { Random r = new SecureRandom(); String generateOtp() { return "" + r.nextInt(999999); } }'
    - 'class A { Random r = new Random(); void f() { r.nextBytes(noise); String sample = toHex(noise); } }'
    - 'class A { Random r = new SecureRandom(); void f() { r.nextBytes(raw); String secret = toHex(raw); } }'

- id: weak-password-hash
  match:
    - { call: 'MessageDigest\.getInstance', when: { after: '(?i)(digest|update)\(\(?(?<NAME>\w*passw(?:or)?d)\b' }, unless: { function: '(?i)pwned|isEqual' } }
    - { call: 'DigestUtils\.(?:md5|sha)\w*', when: { $ARGS: '(?i)(?<NAME>\w*passw(?:or)?d)\b' } }
  bad: 'class A { void f() { MessageDigest d = MessageDigest.getInstance("MD5"); d.digest(password.getBytes()); } }'
  good: 'class A { void f() { MessageDigest.getInstance("MD5").digest(body); } }'

- id: weak-cipher
  match: { call: 'Cipher\.getInstance', when: { $ARG1: '^"(DES\b|RC[24]|AES"|AES/ECB)' } }
  bad: 'Cipher c = Cipher.getInstance("AES");'
  good: 'Cipher c = Cipher.getInstance("AES/GCM/NoPadding");'

- id: fixed-iv
  match: { call: 'new (?:Iv|GCM)ParameterSpec', when: { $LAST: '^(new byte\[\d+\]|"[^"]*"\.getBytes|[A-Z_]+$)' } }
  bad: 'Object iv = new IvParameterSpec(new byte[16]);'
  good: 'Object iv = new IvParameterSpec(randomBytes);'

- id: unverified-jwt
  match: { call: '^JWT\.decode|parseClaimsJwt|parseUnsecuredClaims', unless: { function: '[vV]erif', signature: '(?i)expir|peek' } }
  bad: 'class A { String user(String t) { return JWT.decode(t).getSubject(); } }'
  good: 'class A { String user(String t) { return verifier.verify(t).getSubject(); } }'

- id: timing-comparison
  advice: Use `MessageDigest.isEqual`.
  match: { call: 'equals(?:IgnoreCase)?', when: { text: '(?i)<<signature>>', function: '(?i)Mac\.getInstance|hmac\w*\(|doFinal' } }
  bad: 'class A { boolean f(String signature) { return hmacHex(body).equals(signature); } }'
  good: 'class A { boolean f(byte[] signature) { return MessageDigest.isEqual(hmac(body), signature); } }'

- id: tls-check-off
  match:
    - { call: '(?:set\w*H|h)ostnameVerifier', when: { $ARG1: '(?<TEXT>-> true|Noop\w+|ALLOW_ALL\w*)' }, unless: { conditions: '.' } }
    - { kind: method_declaration, when: { $name: '^(?<TEXT>checkServerTrusted)$', $body: '^\{\s*\}$' }, at: $name }
  bad: 'class A { void f() { conn.setHostnameVerifier((h, s) -> true); } }'
  good: 'class A { void f() { conn.setHostnameVerifier(strict); } }'

- id: credentialed-cors
  match: { call: '(?:add|set)?[aA]llowedOrigin\w*', when: { $ARGS: '"\*"', function: '[aA]llowCredentials\(true' } }
  bad: 'class A { void f() { c.addAllowedOriginPattern("*"); c.setAllowCredentials(true); } }'
  good: 'class A { void f() { c.addAllowedOrigin("*"); } }'

- id: secret-in-log
  match:
    call: '(?:log|logger|LOG|LOGGER)\.(?:info|debug|warn|error|trace)'
    when: { $ARGS: '(?i)^(?:[^"]|<<string>>)*?[,+]\s*(?<NAME>[\w.]*?(?<!has|is|hashed)<<credential>>(\(\))?)\s*[,)+]' }
  bad: 'class A { void f() { log.info("login {} {}", user, form.getPassword()); } }'
  good: 'class A { void f() { log.info("wrong email, password, or code: {}", user); } }'

- id: xxe
  explanation: By default this parser follows external entities, and nothing here turns that off. A crafted document can read local files or call internal addresses.
  match:
    call: '(?:DocumentBuilder|SAXParser|XMLInput)Factory\.newInstance'
    when: { after: '\.parse\(|createXML\w+Reader' }
    unless: { after: 'setFeature|setProperty|setAttribute|setEntityResolver', function: 'getResource|[sS]ecure|[hH]arden' }
  bad: 'class A { void f() { DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(in); } }'
  good: 'class A { void f() { var x = DocumentBuilderFactory.newInstance(); x.setFeature(NO_DTD, true); x.newDocumentBuilder().parse(in); } }'
