- id: sql-injection
  match: { call: 'execute(?:Query|Update)?|prepare(?:Statement|Call)|create(?:Native|SQL)?Query|query(?:For\w+)?|update|addBatch|rawQuery|execSQL' }
  bad:
    - 'class A { void f(String name) { st.executeQuery("SELECT 1 FROM t WHERE n = ''" + name + "''"); } }'
    - 'class A { void f(@RequestParam("s") String s) { StringBuilder b = new StringBuilder("SELECT 1 FROM t"); b.append(" ORDER BY ").append(s); jdbc.query(b.toString(), m); } }'
    - 'class A { void f(String n) { em.createQuery(String.format("from U where n = ''%s''", n)); } }'
  good:
    - 'class A { void f(long id) { st.executeQuery("SELECT 1 FROM t WHERE id = " + id); } }'
    - 'class A { void f(String n) { jdbc.query("SELECT 1 FROM t WHERE n = ?", m, n); } }'

- id: shell-injection
  match: { call: 'new ProcessBuilder|exec|command', when: { $ARGS: '"(/bin/)?(ba)?sh", "-c"' }, value: $LAST }
  bad: 'class A { void f(String host) { new ProcessBuilder("sh", "-c", "ping " + host); } }'
  good: 'class A { void f(String host) { new ProcessBuilder("ping", host); } }'

- id: argument-injection
  severity: critical
  title: Command injection
  explanation: '`$SOURCE` comes from $ORIGIN and becomes part of a command line that is split at spaces, so it can add arguments of its own.'
  advice: Use `ProcessBuilder` with each argument separate.
  flows: [{ from: request }, { from: parameter, form: built, prefix: '^[\w/.-]+ ' }]
  match: { call: '(?:getRuntime\(\)|runtime)\.exec' }
  bad: 'class A { void f(String p) { Runtime.getRuntime().exec("tar xf " + p); } }'
  good: 'class A { void f() { Runtime.getRuntime().exec("sync"); } }'

- id: code-injection
  match: { call: '\w*[eE]ngine\.eval|parseExpression|Class\.forName|(?:MVEL|Ognl)\.\w+|\w*[cC]ontext\.lookup' }
  bad: 'class A { void f(@RequestParam String e) { parser.parseExpression(e); } }'
  good: 'class A { void f() { parser.parseExpression(RULE); } }'

- id: xss
  match:
    - call: '(?:getWriter\(\)|out|writer)\.(?:print\w*|write|append)'
    - { call: 'ResponseEntity.*\.(?:ok|body)' }
  bad: 'class A { void f() { response.getWriter().println("<p>" + request.getParameter("q")); } }'
  good: 'class A { void f() { response.getWriter().println("<p>" + Encode.forHtml(request.getParameter("q"))); } }'

- id: ldap-injection
  match: { call: 'search', value: $ARG2 }
  bad: 'class A { void f(String u) { ctx.search(BASE, "(uid=" + u + ")", c); } }'
  good: 'class A { void f(String u) { ctx.search(BASE, "(uid={0})", new Object[] {u}, c); } }'

- id: xpath-injection
  match: { call: 'x[pP]ath\.(?:evaluate|compile)' }
  bad: 'class A { void f(@RequestParam String u) { xpath.compile("//user[@n=" + u + "]"); } }'
  good: 'class A { void f() { xpath.compile("//user[@n=$n]"); } }'

- id: regex-injection
  match: { call: 'Pattern\.(?:compile|matches)' }
  bad: 'class A { void f(@RequestParam String q) { Pattern.compile(q); } }'
  good: 'class A { void f(@RequestParam String q) { Pattern.compile(Pattern.quote(q)); } }'

- id: path-traversal
  match:
    - call: 'new (?:File(?:InputStream|OutputStream|Reader|Writer|SystemResource)|UrlResource)|Files\.(?:read\w+|write\w*|delete\w*|new\w+|lines)|transferTo'
    - { call: 'Files\.copy', value: $ARG2 }
    - { call: 'Files\.copy', unless: { $ARG1: '(?i)stream|^in(put)?$' } }
  bad: 'class A { void f(@PathVariable String n) { Path p = Paths.get(DIR, n); Files.readAllBytes(p); } }'
  good: 'class A { void f(@PathVariable String n) { Path p = root.resolve(n).normalize(); if (!p.startsWith(root)) return; Files.readAllBytes(p); } }'

- id: archive-traversal
  severity: critical
  title: An archive entry can escape the folder
  explanation: '`$LAST` comes from the archive and is joined to the path unchecked. An entry named `../x` is written outside the folder.'
  advice: Normalise the path, and check that it starts with the folder.
  match: { call: 'new File|resolve', when: { $LAST: '^\w*[eE]ntry\.getName\(\)$', function: '(Zip|Tar|Jar)\w*Entry' }, unless: { function: 'startsWith|"\.\.' } }
  bad: 'class A { void f(ZipEntry entry) { write(new File(dir, entry.getName())); } }'
  good: 'class A { void f(ZipEntry entry) { Path p = dir.resolve(entry.getName()).normalize(); if (p.startsWith(dir)) write(p); } }'

- id: open-redirect
  flows: { from: request, prefix: '^(redirect:)?$', guard: 'startsWith\((?!"/"\))|getHost'  }
  match:
    - call: 'sendRedirect|new RedirectView'
    - { kind: binary_expression, when: { text: '^"redirect:" \+' }, value: $TEXT }
  bad: 'class A { String f(@RequestParam String next) { return "redirect:" + next; } }'
  good: 'class A { String f(@RequestParam String id) { return "redirect:/a/" + id; } }'

- id: ssrf
  match:
    - call: '\w*[rR]estTemplate\.(?:\w+For\w+|exchange)|new Http(?:Get|Post)|Jsoup\.connect|newBuilder(?:\(\)\.uri)?'
    - { call: 'open(?:Connection|Stream)', value: $RECEIVER }
  bad: 'class A { void f(@RequestParam String url) { new URL(url).openStream(); } }'
  good: 'class A { void f(@RequestParam String id) { restTemplate.getForObject(API + id, B.class); } }'

- id: unsafe-deserialisation
  match: { call: 'new (?:ObjectInputStream|XMLDecoder)|SerializationUtils\.deserialize', unless: { function: 'ObjectInputFilter' } }
  bad: 'class A { void f() { new ObjectInputStream(request.getInputStream()).readObject(); } }'
  good: 'class A { void f() { new ObjectInputStream(cacheFile).readObject(); } }'
