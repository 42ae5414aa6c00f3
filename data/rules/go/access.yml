- id: hard-coded-key
  match: { call: 'SignedString|sessions\.NewCookieStore', when: { $ARG1: '^\[\]byte\("[^"]' } }
  bad: 'func f() { token.SignedString([]byte("letmein")) }'
  good: 'func f() { token.SignedString([]byte(cfg.Key)) }'

- id: script-readable-cookie
  match:
    kind: composite_literal
    when: { text: '(?i)^http\.Cookie\{.*Name:\s+(?<NAME><<session-cookie>>)', function: 'SetCookie' }
    unless: { function: 'HttpOnly(:\s+| = )(?!false| )', text: 'Value:\s+""|MaxAge:\s+-1' }
  bad: 'func f() { http.SetCookie(w, &http.Cookie{Name: "session", Value: id}) }'
  good: 'func f() { http.SetCookie(w, &http.Cookie{Name: "session", Value: id, HttpOnly: true}) }'

- id: domain-suffix
  match: { call: 'strings\.(?:HasSuffix|Contains)', when: { $ARG1: '(?i)(origin|host(name\(\))?|email)$', $ARG2: '^<<bare-domain>>$', function: '(?i)allow|trust|safe|redirect|<<refusal>>' } }
  bad: 'func allowed(u *url.URL) bool { return strings.HasSuffix(u.Host, "example.com") }'
  good: 'func allowed(u *url.URL) bool { return strings.HasSuffix(u.Host, ".example.com") }'

- id: world-writable
  match: { call: 'os\.Chmod', when: { $ARG2: '^0o?(777|666)$' }, unless: { function: '(?i)sock|listen' } }
  bad: 'func f() { os.Chmod(path, 0777) }'
  good: 'func f() { os.Chmod(path, 0600) }'

- id: weak-key
  match: { call: 'rsa\.GenerateKey', when: { $ARG2: '^(512|1024)$' } }
  bad: 'func f() { rsa.GenerateKey(rand.Reader, 1024) }'
  good: 'func f() { rsa.GenerateKey(rand.Reader, 4096) }'
