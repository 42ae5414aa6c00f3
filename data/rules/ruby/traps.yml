- id: missing-return
  match:
    call: '^(?:redirect_to|render|head)'
    when: { lead: '^$', trail: '^( (if|unless) [^\n]*)?$', ancestors: '^(then (if|unless)|(if|unless)_modifier) body_statement', onward: '(^|\n)(redirect_to|render|head)\b[^\n]*$', file: 'Controller' }
    unless: { onward: '\breturn\b|performed\?| (if|unless) ' }
  bad: "class AController\ndef show\n  head :forbidden unless admin?\n  render json: report\nend\nend"
  good: "class AController\ndef show\n  return head :forbidden unless admin?\n  render json: report\nend\nend"

- id: mutation-while-iterating
  match: { call: '(?<=\.)each', when: { $RECEIVER: '^(?<LIST>@?\w+s)$', $block: '^(do|\{) \|\w+\|.*(?<TEXT>$LIST\.delete(_at)?\(\w+\))' }, unless: { $block: '\b(break|return)\b' } }
  bad: 'rows.each { |row| rows.delete(row) if row.old? }'
  good: 'rows.dup.each { |row| rows.delete(row) if row.old? }'

- id: shared-default
  severity: major
  title: Every entry shares one object
  explanation: '`$TEXT` uses one and the same `$LAST` for every entry, so what is added to one shows in all.'
  advice: Use the block form, which makes a new object each time.
  match: { call: '^(?:Hash|Array)\.new', when: { $LAST: '^(\[\]|\{\})$', after: '\] ?(<<|\.push|\[)' } }
  bad: "groups = Hash.new([])\ngroups[k] << v"
  good: 'counts = Hash.new(0)'
