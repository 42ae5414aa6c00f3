- id: sql-injection
  match: { call: 'where|where\.not|order|reorder|having|joins|group|find_by_sql|execute|exec_query|select_all|update_all|Arel\.sql' }
  bad: ['User.where("name = ''#{params[:name]}''")', "def f(q)\n  where(\"name LIKE '%#{q}%'\")\nend"]
  good: ['User.where("name = ?", params[:name])', 'User.where("id = #{params[:id].to_i}")']

- id: shell-injection
  match:
    - { call: '^(?:system|exec|spawn|IO\.popen|Open3\.\w+)', unless: { $ARG2: '.' } }
    - { kind: subshell, value: $TEXT }
  bad: ['system("ping #{params[:host]}")', "def f(path)\n  `du -s #{path}`\nend"]
  good: 'system("ping", params[:host])'

- id: code-injection
  match:
    - call: 'eval|instance_eval|class_eval'
    - { call: 'send|public_send', unless: { $ARG1: '^"' } }
    - { call: 'constantize', value: $RECEIVER }
  bad: ['record.send(params[:action])', 'params[:type].constantize']
  good: 'record.send(:save, params[:a])'

- id: unescaped-html
  match: [{ call: html_safe, value: $RECEIVER }, { call: '^raw' }]
  bad: '"<b>#{params[:q]}</b>".html_safe'
  good: '"<b>#{h(params[:q])}</b>".html_safe'

- id: path-traversal
  match: { call: 'send_file|File\.(?:read|open|write|delete|binread)' }
  bad: 'send_file Rails.root.join("files", params[:name])'
  good: 'send_file Rails.root.join("files", File.basename(params[:name]))'

- id: open-redirect
  match: { call: redirect_to, when: { $ARGS: 'allow_other_host: true' } }
  bad: 'redirect_to params[:next], allow_other_host: true'
  good: 'redirect_to user_path(params[:id])'

- id: ssrf
  match: { call: '(?:Net::HTTP|HTTParty|Faraday|RestClient)\.(?:get\w*|post)|URI\.open' }
  bad: 'Net::HTTP.get(URI(params[:url]))'
  good: 'Net::HTTP.get(URI("#{API}/#{params[:id]}"))'

- id: unsafe-deserialisation
  match: { call: 'Marshal\.load|YAML\.unsafe_load' }
  bad: 'Marshal.load(Base64.decode64(cookies[:cart]))'
  good: 'JSON.parse(cookies[:cart])'

- id: mass-assignment
  explanation: '`$TEXT` lets every field through, so the sender can set any attribute of the model.'
  match: { call: 'params.*\.permit!', when: { statement: '\b(update|create|new|assign_attributes)\b|^params\.require' } }
  bad: 'user.update(params.require(:user).permit!)'
  good: 'user.update(params.require(:user).permit(:name))'

- id: weak-random
  advice: Use `SecureRandom`.
  match: { call: '^(?:Random\.)?rand', when: { lead: '(?i)(?<NAME>\w*<<unguessable>>)\s*(\|\|)?[=:]' } }
  bad: 'self.reset_token = rand(10**8).to_s'
  good: 'delay = rand(10)'

- id: tls-check-off
  match: { kind: scope_resolution, when: { text: 'VERIFY_NONE$' }, unless: { statement: '\b(if|unless)\b|\?', ancestors: '\b(if|unless)\b' } }
  bad: 'http.verify_mode = OpenSSL::SSL::VERIFY_NONE'
  good: 'http.verify_mode = OpenSSL::SSL::VERIFY_NONE if insecure'

- id: unverified-jwt
  match: { call: 'JWT\.decode', when: { $ARG3: '^false$' }, unless: { after: 'JWT\.decode' } }
  bad: 'JWT.decode(token, nil, false)'
  good: 'JWT.decode(token, key, true)'
