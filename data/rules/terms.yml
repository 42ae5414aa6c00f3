# Regular expressions that any rule can use as <<name>>.

# A dotted name, such as this.items.
name: '[\w$@.]+'
# The inside of a pair of brackets, with up to two levels nested.
inner: '(?:[^()]|\((?:[^()]|\([^()]*\))*\))*'
# The inside of a pair of braces, likewise.
body: '(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*'
string: '"(?:[^"\\\n]|\\.)*"|''(?:[^''\\\n]|\\.)*'''

# Names of values that must not be guessed. Use with (?i).
unguessable: '(?:token|secret|passw(?:or)?d|passcode|(?<!signature)nonce|salt|otp|api_?key|session_?(?:id|key)|csrf|(?:reset|verif\w*|confirm\w*|auth\w*|invit\w*|recovery|activation|access|login|security|backup|sms|mfa)_?(?:code|key|pin))s?(?![a-z])'
# Names of values that must not be shown. Use with (?i).
credential: '(?:(?<!forgot|forgot_|reset|reset_|change|change_)passw(?:or)?d|secret(?:_?key)?|api_?key|private_?key|(?:access|refresh|auth|bearer|session|reset|api)_?token|card_?number|cvv)'
signature: '(?:signature|hmac|(?<![a-z])(?:sig|mac)(?![a-z]))'
# Calls whose failure loses data or money. Use with (?i).
lasting-call: '\b(?:save|insert|commit|charge|refund|transfer|persist|upsert|publish|capture_?payment|execute_?update|write_?file|update|create)\w*\s*\('

# Text in front of a value that leaves the host of a URL open.
open-host: '^(?:https?://)?$'
html-tag: '<[a-zA-Z][\w-]*[\s>]'
# Checks of $V that hold in any language.
checked: '(?:[vV]alid|[sS]aniti[sz]|[aA]ssert|[eE]nsure|[cC]heck|[vV]erif|[aA]llow|[sS]afe|[wW]hitelist|[tT]rusted|[pP]ermit|\b[iI]s_?(?![sS]et|[eE]mpty|[bB]lank|[nN]ull|[nN]ot|instance|_?[aA]rray|_?[fF]ile|_?[dD]ir|_?string))\w*[?!]?\([^()]*$V|(?:includes|include\?|has|hasOwn\w*|[cC]ontains(?:Key)?|indexOf|test|[mM]atch\w*\??|fullmatch|in_array|array_key_exists|ctype_\w+)\((?:[^\n]*, ?|`[^`]*)?&?$V|\b(?:switch|case|match)\s*\(?$V|$V\s*[!=]==?\s*["''][^"'']|$V\.(?:match\w*|equals\w*|is(?:digit|alnum|alpha|numeric|identifier|decimal))\b'
# Names of functions that decide who gets in. Use with (?i).
gatekeeper: '(?:verify|validate|authenticate|authori[sz]e|(?:is|has|check|can)_?(?:auth|allow|permi|access|admin|valid_?(?:token|sig)|token|signature))\w*'
# An offset of one page too many.
page-offset: '^(?:[\w.]+\.)?(?<NAME>[pP]age(?:_?[nN]um(?:ber)?)?) ?\* ?[\w.]*(?:[sS]ize|SIZE|[lL]imit|[pP]er_?[pP]age|PER_PAGE)$'
# Signs that the page number $NAME counts from 1, and that it has been brought down since.
first-page-is-one: '$NAME(?:: \w+)? ?:?= ?(?:1\b|[^;\n]*(?:(?:\|\||\?\?|\bor|,|\() ?["'']?1["'']?[);,\n]))|"1"\) int $NAME'
page-lowered: '$NAME ?(?:--|-= ?1|- ?1)|$NAME ?:?= [^\n]*- ?1'
