- id: sql-injection
  match: { call: 'query(?:_as|_scalar|_one|_row)?|sql_query|execute|prepare' }
  bad: 'fn f(name: &str) { let q = format!("SELECT 1 FROM t WHERE n = ''{}''", name); sqlx::query(&q); }'
  good: 'fn f(id: i64) { sqlx::query(&format!("SELECT 1 FROM t WHERE id = {}", id)); }'

- id: shell-injection
  match: { call: 'arg\("-c"\)\.arg' }
  bad: 'fn f(host: &str) { Command::new("sh").arg("-c").arg(format!("ping {}", host)); }'
  good: 'fn f(host: &str) { Command::new("ping").arg(host); }'

- id: path-traversal
  match: { call: 'fs::(?:read\w*|write|remove_\w+)|(?:Named)?File::(?:open|create)' }
  bad: 'fn f(Path(name): Path<String>) { fs::read(root.join(name)); }'
  good: 'fn f(Path(id): Path<u64>) { fs::read(root.join(id.to_string())); }'

- id: tls-check-off
  match: { call: 'danger_accept_invalid_(?:certs|hostnames)', when: { $ARG1: '^true$' }, unless: { conditions: '.' } }
  bad: 'fn f() { Client::builder().danger_accept_invalid_certs(true); }'
  good: 'fn f() { Client::builder().danger_accept_invalid_certs(config.insecure); }'
