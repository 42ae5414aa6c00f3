- id: weak-random
  advice: Use `crypto.randomBytes`, `crypto.randomInt` or `crypto.randomUUID`.
  match:
    - { call: 'Math\.random', when: { lead: '(?i)(?<NAME>\w*<<unguessable>>)\s*(?:\+?=|:)[^,;]*$' } }
    - { call: 'Math\.random', when: { signature: '(?i)(?<NAME>(?:gen|create|make|new|random)\w*<<unguessable>>)\s*\(' }, unless: { function: 'crypto\.' } }
    - { call: 'Math\.random', when: { lead: '^(const|let) (?<PART>\w+) = [^[]*$', after: '(?i)<<spelled-as-secret>>' } }
  bad:
    - 'const resetToken = Math.random().toString(36);'
    - 'function generateOtp() { return Math.floor(Math.random() * 1e6); }'
    - 'function f() { const n = Math.floor(Math.random() * 1e6); const otp = String(n); }'
  good:
    - 'const delay = Math.random() * 100;'
    - 'function f() { const i = Math.floor(Math.random() * 9); const token = String(pool[i]); }'

- id: weak-password-hash
  match:
    call: 'createHash\(.(?:md5|sha-?\d+).\)\.update|^(?:md5|sha1|sha256)'
    when: { $ARGS: '(?i)(?<NAME>[\w.]*passw(?:or)?d)\b' }
    unless: { function: '(?i)pwned|breach|bcrypt' }
  bad: 'const hash = crypto.createHash("md5").update(password).digest("hex");'
  good: 'const etag = crypto.createHash("md5").update(body).digest("hex");'

- id: weak-cipher
  match: { call: 'createCipher(?:iv)?', when: { $ARG1: '(?i)^["''](des|rc[24]|.*-ecb)' }, unless: { filename: ntlm } }
  bad: 'crypto.createCipheriv("aes-128-ecb", key, null);'
  good: 'crypto.createCipheriv("aes-256-gcm", key, iv);'

- id: fixed-iv
  match:
    - { call: createCipheriv, when: { $ARG3: '^(Buffer\.alloc\([^0]|(Buffer\.from\()?["'']\w)' } }
    - { call: createCipheriv, when: { file: 'const $ARG3 = (Buffer\.alloc\(|(Buffer\.from\()?["''])' }, unless: { function: 'random' } }
  bad: 'const iv = Buffer.alloc(16, 0); crypto.createCipheriv("aes-256-cbc", key, iv);'
  good: 'const iv = crypto.randomBytes(12); crypto.createCipheriv("aes-256-gcm", key, iv);'

- id: unverified-jwt
  match:
    - { call: '(?:jwt|jsonwebtoken|jwtService)\.decode', when: { function: '\b(req|request|ctx)\b' }, unless: { function: '[vV]erify', $ARG2: '(?i)secret|key' } }
    - { call: 'jwt\.verify', when: { $ARGS: 'algorithms:[^\]]*["'']none' } }
  bad: 'function auth(req) { req.user = jwt.decode(req.headers.authorization); }'
  good: 'function auth(req) { req.user = jwt.verify(req.headers.authorization, key); }'

- id: timing-comparison
  advice: Use `crypto.timingSafeEqual` on buffers of equal length.
  match:
    kind: binary_expression
    when: { $operator: '^[!=]==?$', text: '(?i)<<signature>>|digest', function: 'createHmac' }
    unless: { text: '\.length|typeof|undefined|null|= ["''\d]' }
  bad: 'function f(signature) { const expected = crypto.createHmac("sha256", k).digest("hex"); return signature === expected; }'
  good: 'function f(signature) { const e = crypto.createHmac("sha256", k).digest(); return signature.length === e.length; }'

- id: tls-check-off
  match:
    kind: [pair, assignment_expression]
    when: { text: '^[\w.]*(rejectUnauthorized|strictSSL)\s*[:=]\s*false|^process\.env\.NODE_TLS_REJECT_UNAUTHORIZED = .?0' }
    unless: { conditions: '.', filename: health, lead: '\?|&&|defaults' }
  bad: 'const agent = new https.Agent({ rejectUnauthorized: false });'
  good: 'if (options.insecure) { tls.rejectUnauthorized = false; }'

- id: credentialed-cors
  match:
    - { call: 'cors|enableCors', when: { $ARGS: ['(?<AT>origin): (true|.\*.)', 'credentials: true'] }, at: $AT }
    - call: 'set|setHeader|header'
      when: { $ARGS: 'Allow-Origin., (.\*.|req\.(headers\.origin|get\(.[oO]rigin))', function: 'Allow-Credentials., .?true' }
      unless: { conditions: '.' }
  bad: 'app.use(cors({ origin: true, credentials: true }));'
  good: 'app.use(cors({ origin: "*" }));'

- id: secret-in-log
  match:
    call: '(?:console|log|logger)\.(?:log|info|debug|warn|error)'
    when: { $ARGS: '(?i)^(?:[^"''`]|<<string>>|`[^`]*`)*?(?:[(,{+]|`[^`]*\$\{)\s*(?<NAME>[\w.]*?(?<!has|is|hashed)<<credential>>)\s*[,)}+]' }
    unless: { filename: '(?i)script|cli|seed|bin/|extra/', $ARGS: '(?i)(mask|redact|hash|Boolean)\w*\(' }
  bad: ['logger.info(`login ${email} ${password}`);', 'console.log("login", { email, password });']
  good: ['logger.info("Wrong email, password, or code");', 'logger.info("set", { has: !!password });']

- id: xxe
  match: { kind: pair, when: { text: '^noent: true' } }
  bad: 'libxml.parseXml(text, { noent: true });'
  good: 'libxml.parseXml(text, { noent: false });'
