- id: owner-not-checked
  match:
    - call: '(?<=\.)(?:find(?:One|ById|ByPk|Unique|First)\w*|get(?:ById)?|update\w*|delete\w*|destroy|remove)'
      when: { $RECEIVER: '^(?<MODEL>[\w.]+)$', $ARG1: '(?<SOURCE>\b(req|request|ctx)\.params\.\w+|\b\w*[iI]d\b(?!:))', function: '(?=\w+\.params)$SOURCE|$SOURCE[^;=]*= (\w+\()?(req|request|ctx)\.params', file: '(?i)$MODEL\.\w+\([^;]*<<current-user>>' }
      unless: { function: &minds '(?i)<<minds-user>>', $MODEL: '(?i)user|^(req|res|router|app|\w*cache)$', route: &policy '(?i)<<route-policy>>' }
    - call: '(?<=\.)(?:query|execute|prepare|where)'
      when:
        text: '(?i)(?:(?:from|update) |^[\w.]+\(.(?=\w+.\)))(?<MODEL>\w+)\b.*?(where id = [$?]|where\((\{ id\b|.id.,))'
        function: '(?<SOURCE>\b(req|request|ctx)\.params(\.\w+)?)'
        file: '(?i)((from|update) |\(.)$MODEL[^;]*where[^;]*<<owner-field>>[^;]*<<current-user>>'
      unless: { function: *minds, $MODEL: '(?i)user', route: *policy }
  bad:
    - 'const a = (req) => Note.find({ owner: req.user.id }); const b = (req) => Note.findById(req.params.id);'
    - 'const a = (req) => db("notes").where({ user_id: req.user.id }); const b = (req) => db.query("DELETE FROM notes WHERE id = ?", [req.params.id]);'
  good:
    - 'const a = (req) => Note.find({ owner: req.user.id }); const b = (req) => Note.findOne({ id: req.params.id, owner: req.user.id });'
    - 'const a = (req) => Note.find({ owner: req.user.id }); app.get("/a", requireAdmin, (req) => Note.findById(req.params.id));'
    - 'const b = (req) => Note.findById(req.params.id);'

- id: privilege-from-request
  match:
    kind: if_statement
    when: { $condition: '(?i)^\(!?(?<NAME>req\.(query|body|cookies|headers)(\.|\[.)(x-)?(user-?)?(is_?-?admin|admin|role)\b(.\])?)( !==? .(admin|true).)?\)$', $consequence: '(?i)<<refusal>>' }
    unless: { $condition: '^\(req[^!]*$' }
  bad: 'function f(req, res) { if (req.body.role !== "admin") return res.sendStatus(403); }'
  good: 'function f(req, res) { if (req.body.isAdmin) return res.sendStatus(403); }'

- id: hard-coded-key
  match:
    - { call: 'jwt\.(?:sign|verify)', when: { $ARG2: '^["''].' } }
    - { kind: binary_expression, when: { text: '^process\.env\.\w*(JWT|SESSION|COOKIE|TOKEN|SIGNING|AUTH)_(SECRET|KEY)\w* (\|\||\?\?) ["''][^"'']' }, unless: { function: 'NODE_ENV' } }
  bad: ['jwt.sign(claims, "letmein");', 'const key = process.env.SESSION_SECRET || "dev";']
  good: 'jwt.sign(claims, process.env.JWT_SECRET ?? "");'

- id: script-readable-cookie
  match:
    call: '^res\.cookie|reply\.setCookie'
    when: { $ARG1: '(?i)^(?<NAME><<session-cookie>>)$', $ARG3: '^(\{|$)' }
    unless: { $ARG3: 'httpOnly(?!: false)|\.\.\.', $ARG2: '^(["'']{2}|null)$' }
  bad: 'res.cookie("session", id, { secure: true });'
  good: ['res.cookie("session", id, { httpOnly: true });', 'res.cookie("csrf_token", id);']

- id: stack-trace-sent
  match:
    call: '^(?:res|reply|response)(?:\.\w+\([^()]*\))*\.(?:json|send|end)|Response\.json'
    when: { $ARGS: '(?<NAME>\b(e|err|error)\.stack)\b' }
    unless: { function: '(?i)env\b|dev|debug|prod' }
    at: $NAME
  bad: 'function f(err, res) { res.status(500).json({ trace: err.stack }); }'
  good: 'function f(err, res) { res.json({ trace: isDev ? err.stack : undefined }); }'

- id: link-from-host-header
  match: { kind: template_string, when: { text: '(?i)\$\{(?<NAME>req\.(headers\.host|hostname|get\(.host.\)))\}.*(reset|verif|confirm|magic|invit).*token' } }
  bad: 'const link = `https://${req.headers.host}/reset/${token}`;'
  good: 'const link = `${BASE_URL}/reset/${token}`;'

- id: domain-suffix
  match: { call: '(?:[oO]rigin|[hH]ost(?:name)?|email)\??\.(?:endsWith|includes)', when: { $ARG1: '^<<bare-domain>>$', function: '(?i)allow|trust|safe|redirect|<<refusal>>' } }
  bad: 'const isAllowed = (url) => { return trusted && url.hostname.endsWith("example.com"); };'
  good: 'const isAllowed = (url) => { return trusted && url.hostname.endsWith(".example.com"); };'

- id: slow-regex
  match: { kind: regex, when: { text: '<<nested-repeat>>' } }
  bad: 'const NAME = /^(\w+\s?)*$/;'
  good: 'const NAME = /^(\w+\s)*\w+$/;'

- id: world-writable
  match: { call: 'chmod(?:Sync)?', when: { $ARG2: '^(0o|.0?)(777|666)' }, unless: { $ARG1: '(?i)sock' } }
  bad: 'fs.chmodSync(path, 0o777);'
  good: 'fs.chmodSync(path, 0o755);'

- id: weak-key
  match: { kind: pair, when: { text: '^modulusLength: (512|1024)$' } }
  bad: 'generateKeyPairSync("rsa", { modulusLength: 1024 });'
  good: 'generateKeyPairSync("rsa", { modulusLength: 4096 });'
