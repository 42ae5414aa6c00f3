- id: null-check-contradicted
  match:
    kind: attribute
    when: { text: &member '^(?!self\b|cls\b)(?<NAME>[a-z]\w*)\.(?!__|strip|lower|upper)\w+$', function: &tested '\b(if|and) $NAME is (not )?None|$NAME = [^\n]*\.(first|one_or_none|get|find\w*)\(.*if (not )?$NAME(:| and | or )', branch: *tested }
    unless: { before: '<<settled>>', function: '<<reassigned>>', conditions: '$NAME', loops: '$NAME(?!\.)', handlers: '.' }
  bad: "def f(a):\n  n = a.size\n  if a is None:\n    return 0\n  return n"
  good:
    - "def f(a):\n  if a is None:\n    return 0\n  return a.size"
    - "def f(a):\n  return a.size if a is not None else 0"

- id: missing-value-used
  match:
    kind: attribute
    when: { text: *member, conditions: '(^|\n)(el)?if $NAME is None:\s*(\n|$)' }
    unless: { branch: '$NAME(, \w+)* :?= ', before: '(el)?if $NAME is None:\s*.*$NAME(, \w+)* :?= ' }
  bad: "def f(a):\n  if a is None:\n    raise KeyError(a.id)"
  good: "def f(a):\n  if a is None:\n    a = make()\n    use(a.id)"

- id: lookup-unchecked
  match:
    kind: attribute
    when: { text: *member, before: '$NAME = [^\n]*(\.(first|one_or_none|scalar_one_or_none)\(\)|(query|session)\.get\(<<inner>>\))\n(?:(?!$NAME).)*$', function: '$NAME = [^\n]*request\.(args|form|GET|POST|json|data)|^(?=(async )?def )[^\n]*[(,] ?(?<KEY>\w+)\b.*$NAME = [^\n]*[(=] ?\k<KEY>\)', signature: '\.(route|get|post|put|patch|delete)\(|\(request\b' }
    unless: { handlers: 'Error|Exception|except:', before: '(?i)exists|count\(|create' }
  bad: "def f(request, pk):\n  post = Post.objects.filter(pk=pk).first()\n  return post.title"
  good: "def f(request, pk):\n  post = Post.objects.filter(pk=pk).first()\n  return post and post.title"
