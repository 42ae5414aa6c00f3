- id: failure-recorded-as-success
  match:
    - kind: try_statement
      when: { text: &dropped '\n\s*(?<AT>except)(?<CAUGHT>[^:\n]*):(\s*(pass|<<log-call>>))+\s*$', $body: '(?i)(?<NAME><<binding-call>>)', onward: '(?i)(?<DONE>(<<marks-done>>)\w*)' }
      unless: &expected { $CAUGHT: '(?i)<<already-done>>', onward: '^(if|return)\b' }
      at: $AT
    - kind: try_statement
      when: { text: *dropped, $body: '(?i)(?<NAME><<sending-call>>)', onward: '(?i)(?<DONE>\w*(<<marks-sent>>)\w*)' }
      unless: *expected
      at: $AT
  bad: "try:\n  psp.charge(o)\nexcept Timeout:\n  log.warning('late')\no.mark_paid()"
  good:
    - "try:\n  psp.charge(o)\nexcept AlreadyCharged:\n  pass\no.mark_paid()"
    - "try:\n  psp.charge(o)\nexcept Timeout:\n  log.warning('late')\nelse:\n  o.mark_paid()"

- id: status-ignored
  match:
    call: '^(?:requests|httpx)\.(?:post|put|patch|delete)'
    when: { lead: '^$', trail: '^$', onward: '(?i)\b(delete|remove|unlink|mark)\w*\(|<<marks-done>>|<<marks-sent>>|return True' }
  bad: "requests.post(url, json=a)\njob.delivered = True"
  good: "requests.post(url, json=a).raise_for_status()\njob.delivered = True"

- id: wrong-time-unit
  match:
    - { call: '^(?:time|asyncio)\.sleep', when: { $ARG1: '^(?<NAME><<in-milliseconds>>)$' } }
    - { kind: keyword_argument, when: { text: '^(seconds|ex)=(?<NAME><<in-milliseconds>>)$' } }
    - { kind: keyword_argument, when: { text: '^(milliseconds|px)=(?<NAME><<in-seconds>>)$' } }
    - { kind: [binary_operator, comparison_operator], when: { text: '^time\.(time|monotonic)\(\)( - <<name>>)? ([-+]|[<>]=?) (?<NAME><<in-milliseconds>>)$' } }
  bad: ['time.sleep(delay_ms)', 'until = time.time() + GRACE_MS']
  good: 'time.sleep(delay_ms / 1000)'

- id: text-as-boolean
  severity: major
  title: Any text counts as true
  explanation: '`$ARG1` is a string, and `bool` is true for every string but the empty one, including "false" and "0".'
  advice: Compare the text with the values that mean yes.
  match: { call: '^bool', when: { $ARG1: '(?i)^(os\.(getenv|environ\.get)|request\.(args|GET|form|query_params)\.get)\([^()]*, (["''](false|0|no|true|1)["'']|True)\)$' } }
  bad: 'debug = bool(os.getenv("DEBUG", "false"))'
  good: 'debug = os.getenv("DEBUG", "false") == "true"'

- id: index-as-condition
  severity: major
  title: A position is used as a yes or no
  explanation: '`$CALLEE` gives -1, which is true, when nothing is found, and 0, which is false, at the start.'
  advice: Use `in`.
  match: { call: '(?<=\.)find', when: { $ARGS: '^\((<<string>>)\)$', lead: '^(el)?if (not )?$', trail: '^:' }, unless: { file: '(?i)soup|xml|etree|html' } }
  bad: "if email.find('@'):\n  go()"
  good: "if email.find('@') > 0:\n  go()"

- id: sql-equals-null
  match: { kind: string, when: { text: ['(?i)\b(select|update|delete)\b', '(?i)<<equals-null>>'] }, at: $AT }
  bad: 'db.execute("SELECT 1 FROM t WHERE gone = NULL")'
  good: 'db.execute("UPDATE t SET gone = NULL WHERE gone IS NOT NULL")'
