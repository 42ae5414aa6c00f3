# The wording and the flows of defects that several languages share. Each language's rule of the same id adds the sinks.
- id: sql-injection
  severity: critical
  title: SQL injection
  explanation: '`$SOURCE` comes from $ORIGIN and becomes part of the text of an SQL statement. A value that holds SQL changes what the statement does.'
  advice: Pass the value as a bound parameter. A column or table name has to be checked against a fixed list.
  flows:
    - from: request
      form: built
      prefix: '(?i)^[\s…(]*(select|insert into|update \S+ set|delete from|where|order by|group by|limit|call)\s|\s(from \S+ where|order by|(and|or|where) [\w.()]+ ?([=<>]|i?like |in ))|^[\w.… ]+( [=<>]+ ?|=''| i?like | in \()[''%]*$'
    - from: parameter
      form: built
      prefix: '(?i)(\b(where|and|or|set|values|having)\b.*([=<>(,]|\blike)|^…?[\w. ]+(=|\blike))\s*''%?$'
    - from: parameter
      form: built
      prefix: '(?i)\b(where|and|or)\s+[\w."`]+\s*(=|like)\s*$'
      source: '^(?!.*(?:[pP]laceholder|[pP]aram|[sS]ql|[cC]ol|[eE]xpr|[qQ]uoted|[fF]ield))[$\w]+$'

- id: shell-injection
  severity: critical
  title: Shell injection
  explanation: '`$SOURCE` comes from $ORIGIN and becomes part of a command line that a shell reads. A value with `;` or `$(…)` in it runs a command of its own.'
  advice: Start the program without a shell, and pass each argument separately.
  flows:
    - { from: request }
    - from: parameter
      form: built
      prefix: '^[\w/.-]+ '
      source: '(?i)^(?!.*(cmd|command|args|flags|opts|options|script))'
    - { from: record, form: built, prefix: '^[\w/.-]+ ' }

- id: code-injection
  severity: critical
  title: Request data is run as code
  explanation: '`$SOURCE` comes from $ORIGIN and is evaluated by `$CALLEE`, so the sender can run code on the server.'
  advice: Parse the value as data, or pick the behaviour from a fixed table.
  flows: { from: request }

- id: template-injection
  severity: critical
  title: Request data is compiled as a template
  explanation: '`$SOURCE` comes from $ORIGIN and becomes part of the source of a template. Template syntax in it is evaluated on the server.'
  advice: Keep the template fixed, and pass the value as one of its variables.
  flows: { from: request }

- id: xss
  severity: critical
  title: Cross-site scripting
  explanation: '`$SOURCE` comes from $ORIGIN and is put into HTML without escaping. Markup in it runs as script in the browser of whoever opens the page.'
  advice: Escape the value, or render it through a template that escapes.
  flows: { from: request, form: built, prefix: '<<html-tag>>' }

- id: unescaped-html
  severity: critical
  title: Request data is treated as safe HTML
  explanation: '`$SOURCE` comes from $ORIGIN and is used as HTML with no escaping. Markup in it runs as script in the browser.'
  advice: Insert the value as text, or sanitise it first.
  flows: { from: request, form: [raw, nested, text, built] }

- id: ldap-injection
  severity: critical
  title: LDAP injection
  explanation: '`$SOURCE` comes from $ORIGIN and becomes part of an LDAP filter. A `*` or `)` in it changes which entries match.'
  advice: Escape the value with the filter encoder of the LDAP library.
  flows:
    - { from: request, form: built, prefix: '\(\w+=\*?$' }
    - { from: parameter, form: built, prefix: '\(\w+=\*?$' }

- id: xpath-injection
  severity: critical
  title: XPath injection
  explanation: '`$SOURCE` comes from $ORIGIN and becomes part of an XPath expression. A quote in it changes which nodes are selected.'
  advice: Pass the value as an XPath variable.
  flows: { from: request, form: built, prefix: '/.*\[' }

- id: regex-injection
  severity: major
  title: Request data is compiled as a regular expression
  explanation: '`$SOURCE` comes from $ORIGIN and is used as a pattern. A stray `(` makes the call fail, and a crafted pattern can keep it busy for minutes.'
  advice: Escape the value, or use a plain substring search.
  flows: { from: request }

- id: header-injection
  severity: major
  title: Request data is spliced into raw headers
  explanation: '`$SOURCE` comes from $ORIGIN and is written into a header block as text. A line break in it adds headers of the sender''s choice.'
  advice: Reject line breaks in the value, or set the header through a library that does.
  flows: { from: request, form: built, prefix: '(^|\\n)(To|From|Cc|Subject|Reply-To|Location|Set-Cookie): [^\\]*$' }

- id: path-traversal
  severity: critical
  title: Path traversal
  explanation: '`$SOURCE` comes from $ORIGIN and decides the path that `$CALLEE` uses. With `../` in it, the path leaves the intended folder.'
  advice: Keep only the base name, or resolve the path and check that it is still inside the folder.
  flows:
    from: request
    guard: '[sS]tarts_?[wW]ith|start_with|HasPrefix|[rR]elative|\bRel\(|IsLocal|commonp|\.parents|["'']\.\.[/"'']|strpos'

- id: open-redirect
  severity: major
  title: Open redirect
  explanation: '`$SOURCE` comes from $ORIGIN and decides where the browser is sent. A link to this site can then forward its users to any other.'
  advice: Accept only hosts from a fixed list, or local paths. A path that starts with `//` or `/\` is not local.
  flows:
    from: request
    prefix: '<<open-host>>'
    source: '(?i)^(?!.*(referr?er|\.(path|url|originalUrl|full_path)$))'
    # A leading slash proves nothing, as `//host` has one too.
    guard: '([sS]tarts_?[wW]ith|start_with|HasPrefix)\??\((?!([\w.]+, )?["'']/["'']\))|["''`]//|\[1\]|charAt\(1|<<host-check>>|IsAbs|url_has_allowed|(?<!typeof )$V ===? (?!nil|null|None|undefined)[a-zA-Z]'

- id: ssrf
  severity: critical
  title: Server-side request forgery
  explanation: '`$SOURCE` comes from $ORIGIN and decides which host `$CALLEE` contacts. The sender can make the server call addresses on its internal network.'
  advice: Check the host against a fixed list before the call.
  flows:
    from: request
    prefix: '<<open-host>>'
    guard: '[sS]tarts_?[wW]ith|start_with|HasPrefix|<<host-check>>'

- id: unsafe-deserialisation
  severity: critical
  title: Untrusted data is deserialised into objects
  explanation: '`$SOURCE` comes from $ORIGIN and is read by `$CALLEE`, which builds whatever objects the data names. Crafted data can run code.'
  advice: Use a format that holds data only, such as JSON.
  flows: { from: request, guard: '(?i)hmac|signature' }

- id: mass-assignment
  severity: major
  title: Every field of the request is stored
  explanation: '`$SOURCE` goes to `$CALLEE` whole, so the sender can set any field that the model accepts, including those that the form does not show.'
  advice: Copy only the fields that the sender may set.
