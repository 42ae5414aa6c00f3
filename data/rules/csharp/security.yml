- id: sql-injection
  match:
    - call: 'new \w+Command|\w+SqlRaw\w*|SqlQueryRaw|Query\w*|Execute(?:Scalar)?(?:Async)?'
    - { kind: assignment_expression, when: { $left: 'CommandText$' }, value: $right }
  bad: 'void F(string n) { new SqlCommand($"SELECT 1 FROM t WHERE n = ''{n}''", c); }'
  good: 'void F(string n) { db.Users.FromSqlInterpolated($"SELECT 1 FROM t WHERE n = {n}"); }'

- id: shell-injection
  flows: [{ from: request }, { from: parameter, form: built, prefix: '^[-/]c \S+ ' }]
  match: { call: 'Process\.Start|new ProcessStartInfo', when: { $ARG1: 'cmd|sh"' }, value: $ARG2 }
  bad: 'void F(string host) { Process.Start("cmd.exe", "/c ping " + host); }'
  good: 'void F(string host) { Process.Start("ping", host); }'

- id: path-traversal
  match: { call: 'File\.(?:Read\w+|Write\w+|Open\w*|Delete|Create)|new FileStream|PhysicalFile' }
  bad: 'void F([FromQuery] string n) { File.ReadAllBytes(Path.Combine(root, n)); }'
  good: 'void F([FromQuery] string n) { File.ReadAllBytes(Path.Combine(root, Path.GetFileName(n))); }'

- id: open-redirect
  match: { call: '^(?:Response\.)?Redirect', unless: { function: 'GetAuthorizationContext|IsLocalUrl' } }
  bad: 'class A { [HttpGet] object F(string next) { return Redirect(next); } }'
  good: 'class A { [HttpGet] object F(string next) { return LocalRedirect(next); } }'

- id: ssrf
  match: { call: '\w*(?:[hH]ttp\w*|client)\.(?:Get\w*|Post)Async' }
  bad: 'void F([FromQuery] string url) { _http.GetStringAsync(url); }'
  good: 'void F([FromQuery] string id) { _http.GetStringAsync($"items/{id}"); }'

- id: weak-random
  advice: Use `RandomNumberGenerator`.
  match:
    - { call: &random '^new Random|Random\.Shared\.Next', when: { lead: '(?i)(?<NAME>\w*<<unguessable>>)\s*=' } }
    - { call: *random, when: { signature: '(?i)(?<NAME>(?:gen|create|make|new)\w*<<unguessable>>)\(' } }
  bad: 'var otp = new Random().Next(999999);'
  good: 'var delay = new Random().Next(100);'

- id: tls-check-off
  match: { kind: assignment_expression, when: { $left: 'Certificate\w*ValidationCallback$', $right: '=> true$|DangerousAcceptAny' }, unless: { conditions: '.' } }
  bad: 'handler.ServerCertificateCustomValidationCallback = (a, b, c, d) => true;'
  good: 'handler.ServerCertificateCustomValidationCallback = CheckPin;'
