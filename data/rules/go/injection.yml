- id: sql-injection
  match:
    - call: 'Query(?:Row)?x?|Exec|Prepare|Raw|Where|Order|Having'
    - { call: '(?:Query(?:Row)?x?|Exec|Prepare)Context|Select|Get', value: $ARG2, when: { $CALLEE: '(?i)Context$|(db|tx)\.\w+$' } }
    - { call: 'Query(?:Row)?|Exec', value: $ARG2, when: { $ARG1: '^ctx$|Context\(\)$' } }
  bad:
    - 'func f(name string) { q := fmt.Sprintf("SELECT 1 FROM t WHERE n = ''%s''", name); db.QueryContext(ctx, q) }'
    - 'func f(r *http.Request) { s := r.URL.Query().Get("s"); db.Query("SELECT 1 FROM t ORDER BY " + s) }'
  good:
    - 'func f(id int) { db.Query(fmt.Sprintf("SELECT 1 FROM t WHERE id = %v", id)) }'
    - 'func f(r *http.Request) { s := r.FormValue("s"); if !columns[s] { return }; db.Query("SELECT 1 FROM t ORDER BY " + s) }'

- id: shell-injection
  match: { call: 'exec\.Command(?:Context)?', when: { $ARGS: '"(/bin/)?(ba)?sh", "-c", [^"]|"(/bin/)?(ba)?sh", "-c", "[^"]*" ?\+' }, value: $LAST }
  bad: 'func f(host string) { exec.Command("sh", "-c", "ping -c1 "+host) }'
  good: 'func f(host string) { exec.Command("ping", "-c1", host) }'

- id: xss
  flows:
    - { from: request, form: built, prefix: '<<html-tag>>' }
  match:
    - { call: 'w\.Write|io\.WriteString|fmt\.Fprint(?:ln)?', value: $LAST }
    - { call: 'fmt\.Fprintf', when: { $ARG1: '^w$' }, value: $TEXT }
  bad:
    - 'func f(w http.ResponseWriter, r *http.Request) { w.Write([]byte("<h1>" + r.FormValue("q"))) }'
    - 'func f(w http.ResponseWriter, r *http.Request) { fmt.Fprintf(w, "<h1>%s</h1>", r.FormValue("q")) }'
  good: 'func f(w http.ResponseWriter, r *http.Request) { fmt.Fprintf(w, "<h1>%s</h1>", html.EscapeString(r.FormValue("q"))) }'

- id: unescaped-html
  match: { call: 'template\.(?:HTML|JS)' }
  bad: 'func f(r *http.Request) { page.Bio = template.HTML(r.FormValue("bio")) }'
  good: 'func f(r *http.Request) { page.Bio = r.FormValue("bio") }'

- id: template-injection
  match: { call: 'template\.New\(.*\)\.Parse' }
  bad: 'func f(r *http.Request) { template.New("a").Parse(r.FormValue("t")) }'
  good: 'func f(r *http.Request) { template.New("a").Parse(page) }'

- id: ldap-injection
  match: { call: 'ldap\.NewSearchRequest', value: $ARG7 }
  bad: 'func f(u string) { ldap.NewSearchRequest(b, 2, 0, 0, 0, false, fmt.Sprintf("(uid=%s)", u), nil, nil) }'
  good: 'func f(u string) { ldap.NewSearchRequest(b, 2, 0, 0, 0, false, fmt.Sprintf("(uid=%s)", ldap.EscapeFilter(u)), nil, nil) }'

- id: regex-injection
  explanation: '`$SOURCE` comes from $ORIGIN, and `$CALLEE` panics when it is not a valid pattern.'
  advice: Use `regexp.QuoteMeta`, or `regexp.Compile` and handle its error.
  match: { call: 'regexp\.MustCompile' }
  bad: 'func f(r *http.Request) { regexp.MustCompile(r.FormValue("q")) }'
  good: 'func f(r *http.Request) { regexp.MustCompile(regexp.QuoteMeta(r.FormValue("q"))) }'

- id: header-injection
  match: { call: 'smtp\.SendMail', value: $LAST }
  bad: 'func f(r *http.Request) { smtp.SendMail(a, b, c, d, []byte("Subject: " + r.FormValue("s"))) }'
  good: 'func f(r *http.Request) { smtp.SendMail(a, b, c, d, []byte("Subject: Hi\r\n\r\n" + r.FormValue("s"))) }'

- id: path-traversal
  match:
    - { call: '(?:os|ioutil)\.(?:Open|OpenFile|Create|ReadFile|WriteFile|Remove|RemoveAll|ReadDir)|c\.(?:File|SendFile)', unless: { function: '"/" ?\+|FormFile' } }
    - { call: 'http\.ServeFile', value: $LAST, unless: { function: 'URL\.Path|"/" ?\+' } }
  bad: 'func f(r *http.Request) { os.ReadFile(filepath.Join(dir, r.URL.Query().Get("f"))) }'
  good: 'func f(r *http.Request) { os.ReadFile(filepath.Join(dir, filepath.Base(r.FormValue("f")))) }'

- id: archive-traversal
  severity: critical
  title: An archive entry can escape the folder
  explanation: '`$LAST` comes from the archive and is joined to the path unchecked. An entry named `../x` is written outside the folder.'
  advice: Check the name with `filepath.IsLocal`.
  match: { call: 'filepath\.Join', when: { $LAST: '^\w+\.Name$', before: '(zip|tar)\.(Open|New)Reader' }, unless: { function: 'HasPrefix|IsLocal|"\.\.|Rel\(|[vV]alid' } }
  bad: 'func f() { z, _ := zip.OpenReader(p); for _, e := range z.File { os.Create(filepath.Join(dir, e.Name)) } }'
  good: 'func f() { z, _ := zip.OpenReader(p); for _, e := range z.File { if filepath.IsLocal(e.Name) { os.Create(filepath.Join(dir, e.Name)) } } }'

- id: open-redirect
  match:
    - { call: 'http\.Redirect', value: $ARG3, unless: { function: 'URL\.Path' } }
    - { call: 'c\.Redirect', value: $LAST }
  bad: 'func f(w W, r *http.Request) { http.Redirect(w, r, r.FormValue("next"), 302) }'
  good: 'func f(w W, r *http.Request) { http.Redirect(w, r, "/a?q="+r.FormValue("q"), 302) }'

- id: ssrf
  match:
    - call: '(?:http|\w*[cC]lient)\.(?:Get|Post|Head)'
      when: { $CALLEE: '(?i)http|^client' }
    - { call: 'http\.NewRequest', value: $ARG2 }
    - { call: 'http\.NewRequestWithContext', value: $ARG3 }
  bad: 'func f(r *http.Request) { var in In; json.NewDecoder(r.Body).Decode(&in); http.Get(in.URL) }'
  good: 'func f(r *http.Request) { http.Get(api + r.FormValue("id")) }'
