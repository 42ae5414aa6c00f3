- id: sql-injection
  match:
    - call: '_?execute\w*|\w*_sql\w*|raw|RawSQL|text|_?fetch\w*|\w*query\w*'
    - { kind: return_statement, when: { function: '\b(SELECT|WHERE)\b' }, value: $FIRST }
  bad:
    - "def f(name):\n  cur.execute(f\"SELECT * FROM t WHERE n = '{name}'\")"
    - "def f():\n  q = request.args.get('q', '')\n  sql = 'SELECT 1 FROM t ORDER BY %s' % q\n  cur.execute(sql)"
    - "@app.get('/a')\ndef f(sort: str):\n  db.execute('SELECT 1 FROM t ORDER BY {s}'.format(s=sort))"
  good:
    - "def f(name):\n  cur.execute('SELECT * FROM t WHERE n = %s', (name,))"
    - "def f():\n  s = request.args['s']\n  if s not in COLUMNS:\n    abort(400)\n  cur.execute(f'SELECT 1 FROM t ORDER BY {s}')"
    - "def f():\n  cur.execute('SELECT 1 FROM t LIMIT %d' % request.args['n'])"

- id: shell-injection
  match:
    - call: 'os\.(?:system|popen)|get(?:status)?output|create_subprocess_shell|exec_command'
    - { call: 'run|call|check_call|check_output|Popen', when: { $ARGS: 'shell=True' } }
  bad:
    - "def f(path):\n  subprocess.run(f'tar czf out.tgz {path}', shell=True)"
    - "def f():\n  for m in Mail.query.all():\n    os.system('notify-send ' + m.subject)"
    - "def f():\n  u = load()\n  home = u.full_name.replace(' ', '_')\n  os.system('mkdir /srv/%s' % home)"
  good:
    - "def f(path):\n  subprocess.run(['tar', path])"
    - "def f(path):\n  os.system('ls ' + shlex.quote(path))"
    - "def f():\n  m = load()\n  os.system('notify-send ' + shlex.quote(m.subject))"
    - "def f():\n  os.system('notify-send ' + settings.title)"

- id: code-injection
  match: { call: '^(?:eval|exec|__import__|importlib\.import_module)' }
  bad: "def f():\n  return eval(request.json['formula'])"
  good: "def f():\n  return ast.literal_eval(request.json['formula'])"

- id: template-injection
  match: { call: 'render_template_string|^(?:jinja2\.)?Template|from_string' }
  bad: "def f():\n  return render_template_string('Hi ' + request.args['n'])"
  good: "def f():\n  return render_template_string('Hi {{ n }}', n=request.args['n'])"

- id: xss
  match:
    - call: '^(?:HttpResponse\w*|make_response|HTMLResponse|Response|self\.write)'
    - { pattern: 'return $VALUE', when: { signature: '\.route\(' }, value: $VALUE }
  bad: "@app.route('/a')\ndef f():\n  q = request.args['q']\n  return f'<h1>{q}</h1>'"
  good: "def f(request):\n  return HttpResponse('<h1>' + escape(request.GET['q']))"

- id: unescaped-html
  match: { call: 'mark_safe|Markup', unless: { trail: '^\.(unescape|striptags)' } }
  bad: "def f(request):\n  return mark_safe(request.POST['bio'])"
  good: "def f(request):\n  return mark_safe(escape(request.POST['bio']))"

- id: ldap-injection
  match:
    - { call: 'search', value: $ARG2 }
    - { call: 'search_s|search_ext_s', value: $ARG3 }
  bad: "def f(user):\n  conn.search(BASE, f'(uid={user})')"
  good: "def f(user):\n  conn.search(BASE, f'(uid={escape_filter_chars(user)})')"

- id: xpath-injection
  match: { call: 'xpath' }
  bad: "def f():\n  tree.xpath('//user[@id=%s]' % request.args['id'])"
  good: "def f():\n  tree.xpath('//user[@id=$id]', id=request.args['id'])"

- id: regex-injection
  match: { call: '^re\.(?:compile|search|match|findall|sub)' }
  bad: "def f():\n  re.compile(request.args['q'])"
  good: "def f():\n  re.compile(re.escape(request.args['q']))"

- id: header-injection
  match: { call: 'sendmail', value: $ARG3 }
  bad: "def f():\n  smtp.sendmail(a, b, 'Subject: ' + request.form['s'])"
  good: "def f():\n  smtp.sendmail(a, b, message.as_string())"

- id: path-traversal
  match:
    - call: '^(?:open|send_file|FileResponse|aiofiles\.open|os\.(?:remove|unlink|listdir)|shutil\.(?:rmtree|copy\w*|move))'
    - { call: '(?:file|upload\w*|f|image|avatar)\.save' }
    - { call: '(?:read|write)_(?:text|bytes)|unlink', value: $RECEIVER }
  bad:
    - "def f():\n  return send_file(os.path.join(DIR, request.args['name']))"
    - "def f():\n  return (DIR / request.args['name']).read_text()"
  good: "def f():\n  return open(os.path.join(DIR, secure_filename(request.args['name'])))"

- id: archive-traversal
  severity: major
  title: A tar archive is unpacked unchecked
  explanation: Before Python 3.14, `$CALLEE` follows `../` and links in the names of members, so a crafted archive writes outside the folder.
  advice: Pass `filter="data"`.
  match: { call: 'extractall', when: { before: 'tarfile\.open' }, unless: { function: 'filter|members' } }
  bad: "def f(p):\n  with tarfile.open(p) as tar:\n    tar.extractall(DIR)"
  good: "def f(p):\n  with tarfile.open(p) as tar:\n    tar.extractall(DIR, filter='data')"

- id: open-redirect
  match: { call: 'redirect|HttpResponseRedirect|RedirectResponse' }
  bad: "def f():\n  return redirect(request.args.get('next') or '/')"
  good: "def f(request):\n  to = request.GET['next']\n  if is_safe_url(to):\n    return redirect(to)"

- id: ssrf
  match: { call: '(?:requests|httpx)\.(?:get|post|put|head)|urlopen' }
  bad: "def f():\n  return requests.get(request.json['url'], timeout=5)"
  good: "def f():\n  return requests.get(API + request.json['path'])"

- id: unsafe-deserialisation
  match: { call: '(?:pickle|dill|marshal)\.loads?|jsonpickle\.decode' }
  bad: "def f():\n  return pickle.loads(base64.b64decode(request.cookies['cart']))"
  good: "def f(raw):\n  return pickle.loads(cache.get('a'))"

- id: unsafe-yaml
  severity: major
  title: YAML is loaded with a loader that builds objects
  explanation: '`$TEXT` builds whatever Python objects the document names, so a crafted document can run code.'
  advice: Use `yaml.safe_load`.
  match:
    - { call: '^yaml\.load(?:_all)?', when: { $ARG2: '^$|\b(Unsafe|C)?Loader$' }, unless: { file: 'ruamel|[sS]afeLoader as' } }
    - call: '^yaml\.unsafe_load'
  bad: 'yaml.load(text, Loader=yaml.Loader)'
  good: 'yaml.load(text, Loader=yaml.SafeLoader)'

- id: nosql-injection
  severity: critical
  title: NoSQL injection
  explanation: '`$SOURCE` comes from $ORIGIN and is used as the query itself, so the sender can use any operator and match any document.'
  advice: Build the query from checked fields.
  flows: { from: request, form: raw, source: '(json|get_json\(\))$' }
  match: { call: 'find|find_one|delete_many|update_many' }
  bad: "def f():\n  return db.users.find(request.get_json())"
  good: "def f():\n  return db.users.find({'n': str(request.json['n'])})"

- id: mass-assignment
  flows: { from: request, form: [raw, text] }
  match:
    - { call: 'objects\.create|(?<=\)\.)update|^(?:User|Account|Profile)', when: { $LAST: '^\*\*' }, value: $LAST }
    - { call: '^setattr', when: { loops: 'for $ARG2, \w+ in (?<SOURCE>request\.[\w()]+|data|payload)\.items' }, unless: { conditions: ' in ' }, value: $ARG2 }
  bad: "def f(request):\n  User.objects.create(**request.data)"
  good: "def f(request):\n  User.objects.create(name=request.data['name'])"
