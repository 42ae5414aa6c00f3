- id: sql-injection
  match:
    - call: 'query|exec|prepare|\w+Raw|DB::(?:raw|select|statement|update|delete|insert)|executeQuery|createQuery|get_results'
    - { call: 'mysqli_query|pg_query', value: $ARG2 }
  bad: ['$id = $_GET["id"]; $db->query("SELECT 1 FROM t WHERE id = $id");', 'function f($n) { DB::select("SELECT 1 FROM t WHERE n = ''" . $n . "''"); }']
  good: '$id = (int) $_GET["id"]; $db->query("SELECT 1 FROM t WHERE id = $id");'

- id: shell-injection
  match: { call: '^(?:exec|shell_exec|system|passthru|popen|proc_open)' }
  bad: 'exec("ping " . $_GET["host"]);'
  good: 'exec("ping " . escapeshellarg($_GET["host"]));'

- id: code-injection
  match: { call: '^(?:eval|call_user_func)' }
  bad: 'eval($_POST["code"]);'
  good: 'call_user_func($handler, $_POST["a"]);'

- id: file-inclusion
  severity: critical
  title: The request picks the file that is run
  explanation: '`$SOURCE` comes from $ORIGIN and decides which file is included, so the sender can run or read other files.'
  advice: Pick the file from a fixed table.
  flows: { from: request }
  match: { kind: [include_expression, include_once_expression, require_expression, require_once_expression], value: $FIRST }
  bad: 'include "pages/" . $_GET["page"] . ".php";'
  good: 'include $pages[$_GET["page"]];'

- id: unescaped-html
  advice: Pass it through `htmlspecialchars`.
  match: { kind: [echo_statement, print_intrinsic], value: $FIRST }
  bad: 'echo "<p>" . $_GET["q"];'
  good: 'echo "<p>" . htmlspecialchars($_GET["q"]);'

- id: path-traversal
  match: { call: '^(?:file_get_contents|file_put_contents|fopen|readfile|unlink)|response\(\)->(?:download|file)' }
  bad: 'readfile("/files/" . $request->input("name"));'
  good: 'readfile("/files/" . basename($_GET["name"]));'

- id: open-redirect
  flows: { from: request, prefix: '^(Location: ?)?$', guard: 'starts_?[wW]ith|parse_url|strpos' }
  match: { call: '^(?:header|redirect)' }
  bad: 'header("Location: " . $_GET["next"]);'
  good: 'header("Location: /a?id=" . $_GET["id"]);'

- id: unsafe-deserialisation
  match: { call: '^unserialize', unless: { $ARG2: allowed_classes } }
  bad: 'unserialize($_COOKIE["cart"]);'
  good: 'json_decode($_COOKIE["cart"]);'

- id: mass-assignment
  flows: { from: request, source: 'all\(\)$|_(POST|GET|REQUEST)$' }
  match: { call: 'forceFill|forceCreate|^extract' }
  bad: '$user->forceFill($request->all());'
  good: '$user->forceFill($request->only("name"));'

- id: weak-password-hash
  advice: Use `password_hash`.
  match: { call: '^(?:md5|sha1)', when: { $ARGS: '(?i)(?<NAME>\$\w*passw(?:or)?d)\b' }, unless: { function: '(?i)pwned' } }
  bad: '$hash = md5($password);'
  good: '$etag = md5($body);'

- id: weak-random
  advice: Use `random_bytes` or `random_int`.
  match: { call: '^(?:rand|mt_rand|uniqid|str_shuffle)', when: { lead: '(?i)(?<NAME>\w*<<unguessable>>)\s*\.?=' } }
  bad: '$token = md5(uniqid());'
  good: '$token = bin2hex(random_bytes(16));'

- id: tls-check-off
  match: { call: curl_setopt, when: { $ARGS: 'CURLOPT_SSL_VERIFYPEER, (false|0)' }, unless: { ancestors: if_statement } }
  bad: 'curl_setopt($c, CURLOPT_SSL_VERIFYPEER, false);'
  good: 'curl_setopt($c, CURLOPT_SSL_VERIFYPEER, true);'
