- id: owner-not-checked
  match:
    call: '^get_object_or_404|\.objects\.(?:get|filter)|\.query\.(?:get|get_or_404|filter_by)|session\.get'
    when:
      text: '^(get_object_or_404\(|[\w.]*session\.get\()?(?<MODEL>[A-Z]\w+)(, |\.\w+\.\w+\()((pk|id)=)?(?<SOURCE>\w+)\)$'
      signature: ['[(,] ?$SOURCE', '\(request\b|\.(route|get|post|put|patch|delete)\(']
      file: '$MODEL[.,][^\n]*\b<<owner-field>> ?==? ?<<current-user>>'
    unless: { function: &minds '(?i)<<minds-user>>', signature: *minds, $MODEL: User }
  bad: "def a(request):\n  return Note.objects.filter(owner=request.user)\ndef b(request, pk):\n  return get_object_or_404(Note, pk=pk)"
  good: "def a(request):\n  return Note.objects.filter(owner=request.user)\n@staff_member_required\ndef b(request, pk):\n  return get_object_or_404(Note, pk=pk)"

- id: privilege-from-request
  match:
    kind: if_statement
    when: { $condition: ['(?i)^(not )?(?<NAME>request\.(args|form|json|cookies|headers|GET|POST|data)(\.get\(|\[).(x-)?(user-?)?(is_?-?admin|admin|role).[)\]])( != .(admin|true).)?$', '^not |!='], $consequence: '(?i)<<refusal>>' }
  bad: "if request.cookies.get('role') != 'admin':\n  abort(403)"
  good: "if request.form.get('is_admin'):\n  abort(403)"

- id: hard-coded-key
  match:
    - { call: '^jwt\.(?:encode|decode)', when: { $ARG2: '^["''][^"'']' } }
    - { kind: assignment, when: { text: '^app\.(secret_key|config\[.(JWT_)?SECRET_KEY.\]) = (os\.[\w.]+\([^,()]*, )?["''][^"'']' }, unless: { conditions: '.' } }
  bad: ['token = jwt.encode(claims, "letmein")', 'app.secret_key = os.getenv("KEY", "dev")']
  good: 'app.secret_key = os.environ["KEY"]'

- id: script-readable-cookie
  match:
    call: '(?<=\.)set_cookie'
    when: { $ARG1: '(?i)^(key=)?(?<NAME><<session-cookie>>)$', $RECEIVER: '^res' }
    unless: { $ARGS: 'httponly=(?!False)|\*\*|["'']{2}[,)]' }
  bad: 'response.set_cookie("session", sid)'
  good: 'response.set_cookie("session", sid, httponly=True)'

- id: stack-trace-sent
  match: { call: 'traceback\.format_exc', when: { text: '(?<NAME>.+)', lead: '^(return|raise) (jsonify|\w*Response\w*|HTTPException)\(' }, unless: { function: '(?i)debug' } }
  bad: "def f():\n  return jsonify(error=traceback.format_exc()), 500"
  good: 'log.error(traceback.format_exc())'

- id: link-from-host-header
  match: { kind: string, when: { text: '(?i)\{(?<NAME>request\.(host(_url)?|headers[^}]*host[^}]*))\}.*(reset|verif|confirm|magic|invit).*token' } }
  bad: 'link = f"https://{request.host}/reset/{token}"'
  good: 'link = f"{BASE_URL}/reset/{token}"'

- id: domain-suffix
  match: { call: '(?:origin|host(?:name)?|netloc|email)\.endswith', when: { $ARG1: '^<<bare-domain>>$', function: '(?i)allow|trust|safe|redirect|<<refusal>>' } }
  bad: "def is_safe(url):\n  return url.netloc.endswith('example.com')"
  good: "def is_safe(url):\n  return url.netloc.endswith('.example.com')"

- id: slow-regex
  match: { call: '^re\.(?:compile|match|fullmatch|search)', when: { $ARG1: '<<nested-repeat>>' } }
  bad: 'NAME = re.compile(r"^([a-z]+-?)+$")'
  good: 'NAME = re.compile(r"^([a-z]+-)+$")'

- id: world-writable
  match: { call: 'chmod', when: { $LAST: '^0o(777|666)$' }, unless: { $ARG1: '(?i)sock' } }
  bad: 'os.chmod(path, 0o777)'
  good: 'os.chmod(path, 0o600)'

- id: weak-key
  match: { call: 'rsa\.generate_private_key|RSA\.generate', when: { $ARGS: '\b(512|1024)\b' } }
  bad: 'key = RSA.generate(1024)'
  good: 'key = RSA.generate(4096)'
