- id: weak-random
  advice: Use `crypto/rand`.
  match:
    - { call: &random '^rand\.(?:Intn|IntN|Int31n?|Int63n?|Uint32|Uint64)', when: { lead: '(?i)(?<NAME>\w*<<unguessable>>)(\[\w+\])?\s*(:?=|:)' } }
    - { call: *random, when: { signature: '(?i)(?<NAME>(?:gen|create|make|new|rand)\w*<<unguessable>>)\(' } }
    - { call: '^rand\.Read', when: { signature: '(?i)(?<NAME>\w*<<unguessable>>)\(', file: '\n\s*(import )?"math/rand"' } }
    - { call: '^rand\.Read', when: { $ARG1: '^(?<PART>\w+)', after: &spelled '(?i)<<spelled-as-secret>>', file: '\n\s*(import )?"math/rand"' } }
    - { call: *random, when: { lead: '^(?<PART>\w+)\[\w+\] = ', after: *spelled } }
  bad:
    - 'func newResetToken() string { b[0] = letters[rand.Intn(26)]; return string(b) }'
    - 'func f() { for i := range b { b[i] = digits[rand.Intn(10)] }; otp := string(b) }'
  good:
    - 'func jitter() int { return rand.Intn(100) }'
    - 'func f() { i := rand.Intn(9); token := string(pool[i]) }'

- id: weak-password-hash
  match: { call: '(?:md5|sha1|sha256|sha512)\.Sum\d*', when: { $ARGS: '(?i)(?<NAME>[\w.]*passw(?:or)?d)\b' }, unless: { function: '(?i)pwned|bcrypt|ConstantTime', $ARGS: '":"' } }
  bad: 'func f() { sum := md5.Sum([]byte(password)) }'
  good: 'func f() { sum := md5.Sum(body) }'

- id: weak-cipher
  match: { call: '^(?:des|rc4)\.NewCipher' }
  bad: 'func f() { des.NewCipher(key) }'
  good: 'func f() { aes.NewCipher(key) }'

- id: fixed-iv
  match: { call: '(?<=\.)Seal|cipher\.New(?:CBCEncrypter|CFBEncrypter)', when: { before: '$ARG2 := make\(\[\]byte' }, unless: { before: 'rand\.|copy\(|Put\w+\(|Read\w*\(' } }
  bad: 'func f() { nonce := make([]byte, 12); gcm.Seal(nil, nonce, text, nil) }'
  good: 'func f() { nonce := make([]byte, 12); rand.Read(nonce); gcm.Seal(nil, nonce, text, nil) }'

- id: unverified-jwt
  match: { call: 'ParseUnverified', unless: { function: '\.Parse(WithClaims)?\(|[vV]erify', signature: '(?i)unverified|expir|peek' } }
  bad: 'func auth(s string) { jwt.NewParser().ParseUnverified(s, claims) }'
  good: 'func auth(s string) { jwt.Parse(s, key) }'

- id: timing-comparison
  advice: Use `hmac.Equal`.
  match:
    - { kind: binary_expression, when: { $operator: '^[!=]=$', text: '(?i)<<signature>>', function: 'hmac\.New' }, unless: { text: 'len\(|= nil|= ["\d]' } }
    - { call: 'bytes\.Equal', when: { function: 'hmac\.New' } }
  bad: 'func f(signature string) bool { m := hmac.New(h, k); return hex.EncodeToString(m.Sum(nil)) == signature }'
  good: 'func f(signature []byte) bool { m := hmac.New(h, k); return hmac.Equal(m.Sum(nil), signature) }'

- id: tls-check-off
  match:
    - { kind: [keyed_element, assignment_statement], when: { text: '^[\w.]*InsecureSkipVerify(:| =)\s+true' }, unless: { conditions: '.', ancestors: '_case', filename: health, function: 'Verify(PeerCertificate|Connection)', signature: '(?i)insecure' } }
    - { call: 'ssh\.InsecureIgnoreHostKey', unless: { conditions: '.' } }
  bad: 'func f() { c := &tls.Config{InsecureSkipVerify: true} }'
  good: 'func f() { c := &tls.Config{InsecureSkipVerify: cfg.Insecure} }'

- id: credentialed-cors
  match:
    - { kind: keyed_element, when: { text: '^Allow(ed)?Origins:\s+(\[\]string\{)?"\*"', statement: 'AllowCredentials:\s+true' } }
    - { call: 'Set|Header', when: { $ARGS: 'Allow-Origin", ("\*"|r\.Header\.Get)', function: 'Allow-Credentials", "true' }, unless: { conditions: '.' } }
  bad: 'func f() { cors.New(cors.Options{AllowedOrigins: []string{"*"}, AllowCredentials: true}) }'
  good: 'func f() { cors.New(cors.Options{AllowedOrigins: []string{"*"}}) }'

- id: secret-in-log
  match:
    call: '(?:s?log|[lL]ogger|logrus)\.(?:Print|Info|Debug|Warn|Error)\w*'
    when: { $ARGS: '(?i)^(?:[^"]|<<string>>)*?[,+]\s*(?<NAME>[\w.]*?(?<!has|is|hashed)<<credential>>)\s*[,)]' }
  bad: 'func f() { log.Printf("login %s %s", user, req.Password) }'
  good: 'func f() { log.Printf("wrong email, password, or code: %s", user) }'
