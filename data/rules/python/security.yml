- id: weak-random
  advice: Use the `secrets` module.
  match:
    - { call: &random '^random\.(?:random|randint|randrange|choices?|sample|getrandbits|randbytes)', when: { lead: '(?i)(?<NAME>\w*<<unguessable>>)\s*\+?=' }, unless: &system { file: 'SystemRandom' } }
    - { call: *random, when: { signature: '(?i)def (?<NAME>_?(?:gen|create|make|new|random)\w*<<unguessable>>)\(' }, unless: *system }
    - { call: '^random\.(?:randint|randrange|getrandbits|randbytes)', when: { lead: '^(?<PART>\w+) = $', after: '(?i)<<spelled-as-secret>>' }, unless: *system }
  bad:
    - "token = ''.join(random.choice(LETTERS) for _ in range(32))"
    - "def f(u):\n  raw = random.randbytes(16)\n  u.api_key = raw.hex()"
  good:
    - 'delay = random.random()'
    - "def f():\n  i = random.randrange(9)\n  token = str(pool[i])"

- id: weak-password-hash
  match:
    call: 'hashlib\.(?:md5|sha\d+)'
    when: { $ARGS: '(?i)(?<NAME>[\w.]*passw(?:or)?d)\b' }
    unless: { function: '(?i)pwned|breach|bcrypt' }
  bad: 'digest = hashlib.sha1(password.encode()).hexdigest()'
  good: 'etag = hashlib.md5(body).hexdigest()'

- id: weak-cipher
  match:
    - call: '^(?:DES|ARC4|ARC2)\.new|modes\.ECB'
    - { call: 'AES\.new', when: { $ARGS: MODE_ECB } }
  bad: 'cipher = AES.new(key, AES.MODE_ECB)'
  good: 'cipher = AES.new(key, AES.MODE_GCM)'

- id: fixed-iv
  match: { call: 'AES\.new|modes\.(?:CBC|CTR|GCM)', when: { $LAST: '^(\w+=)?(b["'']|bytes\(\d)' } }
  bad: 'cipher = AES.new(key, AES.MODE_CBC, iv=b"0" * 16)'
  good: 'cipher = AES.new(key, AES.MODE_CBC, iv=os.urandom(16))'

- id: unverified-jwt
  match:
    call: 'jwt\.decode'
    when: { $ARGS: '(?<AT>verify_signature.: False|verify=False|algorithms=\[[^\]]*["'']none)' }
    unless: { after: 'jwt\.decode|verify', signature: '(?i)unverified|peek|expir' }
    at: $AT
  bad: 'claims = jwt.decode(token, options={"verify_signature": False})'
  good: 'claims = jwt.decode(token, key, algorithms=["HS256"])'

- id: timing-comparison
  advice: Use `hmac.compare_digest`.
  match:
    kind: comparison_operator
    when: { text: ['(?i)<<signature>>|digest', ' [!=]= '], function: 'hmac\.(new|digest)' }
    unless: { text: 'len\(|None|= ["''\d]' }
  bad: "def f(signature):\n  return hmac.new(k, b, sha256).hexdigest() == signature"
  good: "def f(signature):\n  return hmac.compare_digest(hmac.new(k, b, sha256).hexdigest(), signature)"

- id: tls-check-off
  match:
    - { kind: keyword_argument, when: { text: '^verify(_ssl|_certs)?=False', lead: '(?i)requests|httpx|session|client|\.(get|post)\(' }, unless: { conditions: '.', lead: 'jwt' } }
    - { kind: assignment, when: { text: '^[\w.]+\.(verify = False|verify_mode = ssl\.CERT_NONE)' }, unless: { ancestors: if_statement } }
    - { call: 'ssl\._create_unverified_context', unless: { conditions: '.' } }
  bad: 'requests.post(url, verify=False)'
  good: 'requests.post(url, verify=CA_FILE)'

- id: credentialed-cors
  match:
    - { call: 'add_middleware', when: { $ARGS: ['(?<AT>allow_origins)=\[.\*.\]', 'allow_credentials=True'] }, at: $AT }
    - { call: '^CORS', when: { $ARGS: 'supports_credentials=True' }, unless: { $ARGS: 'origins.?[=:] ?(?!\[?.\*| )' } }
  bad: 'CORS(app, supports_credentials=True)'
  good: 'CORS(app, origins=SITES, supports_credentials=True)'

- id: secret-in-log
  match:
    call: '(?:_?log|_?logger|LOG|LOGGER|logging)\.(?:info|debug|warning|error|exception)'
    when: { $ARGS: '(?i)^(?:[^"'']|<<string>>)*?(?:[,%+:]|f"[^"]*\{|f''[^'']*\{)\s*(?<NAME>[\w.]*?(?<!has_|is_|hashed_)<<credential>>)\s*[,)}]' }
  bad: ['logger.info("login %s %s", user, password)', 'log.debug(f"key {self.api_key}")']
  good: 'logger.info("Wrong email, password, or code for %s", user)'

- id: xxe
  match: { kind: keyword_argument, when: { text: '^resolve_entities=True' } }
  bad: 'parser = etree.XMLParser(resolve_entities=True)'
  good: 'parser = etree.XMLParser(resolve_entities=False)'

- id: guessable-temporary-file
  severity: minor
  title: The temporary name can be taken first
  explanation: '`tempfile.mktemp` only picks a name. Another process can put a file or link there before it is opened.'
  advice: Use `tempfile.NamedTemporaryFile` or `mkstemp`.
  match: { call: 'tempfile\.mktemp' }
  bad: 'path = tempfile.mktemp()'
  good: 'fd, path = tempfile.mkstemp()'

- id: public-debugger
  severity: critical
  title: The debugger is open to the network
  explanation: With `debug=True` on all interfaces, anyone who reaches the port sees tracebacks and the debugger's console.
  advice: Switch debugging on only by a development setting.
  match: { call: 'app\.run', when: { $ARGS: ['debug=True', '0\.0\.0\.0'] } }
  bad: 'app.run(host="0.0.0.0", debug=True)'
  good: 'app.run(debug=True)'
