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
# Tests of a value's type or presence, which say nothing of what a string holds.
mere-presence: '[sS]et|[eE]mpty|[bB]lank|[nN](?:ull|il|o[tn])|[uU]ndefined|[dD]efined|[pP]resent|instance|[aA]rray|[fF]ile|[dD]ir|[sS]tr(?:ing)?\b'
# A comparison that leaves only listed values. Ruling one value out leaves all the others.
pinned-to-literal: '===?\s*["''][^"''\n]+["''](?!\)?:?\s*\{?\s*(?:return|continue)\b)|!==?\s*["''][^"''\n]+["''](?:\s*(?:&&|and)\s+$V\s*!=|\)?:?\s*\{?\s*(?:return|throw|raise|abort|continue|http\.Error|$V = ))'
# Checks of $V that hold in any language.
checked: '(?:[vV]alid|[sS]aniti[sz]|[aA]ssert|[eE]nsure|[cC]heck|[vV]erif|[aA]llow|[sS]afe|[wW]hitelist|[tT]rusted|[pP]ermit|\b[iI]s)(?!_?<<mere-presence>>)\w*[?!]?\([^()]*$V|(?:includes|include\?|has|hasOwn\w*|[cC]ontains(?:Key)?|indexOf|test|[mM]atch\w*\??|fullmatch|in_array|array_key_exists|ctype_\w+)\((?:[^\n]*, ?|`[^`]*)?&?$V|\b(?:switch|case|match)\s*\(?$V|(?<!typeof [\w.]*)$V\s*<<pinned-to-literal>>|$V\.(?:match\w*|equals\w*|is(?:digit|alnum|alpha|numeric|identifier|decimal))\b'
# Names of functions that decide who gets in. Use with (?i).
gatekeeper: '(?:verify|validate|authenticate|authori[sz]e|(?:is|has|check|can)_?(?:auth|allow|permi|access|admin|valid_?(?:token|sig)|token|signature))\w*'
# An offset of one page too many.
page-offset: '^(?:<<page-size>> ?\* ?(?=[\w.]+$))?(?:[\w.]+\.)?(?<NAME>(?:current_?)?[pP]age(?:_?(?:[nN]um(?:ber)?|[nN]o))?)(?:$(?<=\*.*)| ?\* ?<<page-size>>$)'
page-size: '[\w.]*(?:[sS]ize|SIZE|[lL]imit|LIMIT|[pP]er_?[pP]age|PER_PAGE)'
# A schema, tag or annotation by which the field $NAME starts at 1, and one by which it may be 0.
page-field-from-one: '$NAME: (?:z|Joi|yup)\.[^\n]*\.(?:(?:min|gte|default)\(1\)|positive\()|$NAME(?::| =) [^\n]*(?:\b(?:ge|min_value)=1\b|\bgt=0\b|PositiveInt)|$NAME +u?int\d* +`[^`]*(?:min|gte|default)=1\b|@(?:Min\(1\)|Positive\b)\s*(?:private )?(?:int |Integer )?$NAME'
page-field-from-zero: '$NAME(?::| =| +u?int)[^\n]*(?:(?:min|gte?|min_value|default)[(=]0\b|= 0\b|nonnegative|transform\()|(?:@Min\(0\)|"0"\))\s*(?:private )?\w* ?$NAME'
# Signs that the page number $NAME counts from 1, and that it has been brought down since.
first-page-is-one: '$NAME(?:: \w+)? ?:?= ?(?:1\b|[^;\n]*(?:(?:\|\||\?\?|\bor|,|\() ?["'']?1["'']?[);,\n]))|"1"\) int $NAME'
page-lowered: '$NAME ?(?:--|-= ?1|- ?1)|$NAME ?:?= [^\n]*- ?1'

# A look at the host of a URL. The host in our own settings is not the value's.
host-check: '(?<![cC]onfig|[sS]ettings|cfg|env)\.(?:host(?:name)?|Host(?:name)?|netloc|origin|getHost)\b'

# Names of checks that decide who gets in. Use with (?i).
access-check: '(?<![a-z])(?:(?:require|ensure|assert|check|verify|validate|enforce|must)s?_?(?:is_?|be_?|user_?|valid_?)?(?:auth(?!or(?!i[sz]))|log(?:ged_?)?in|signed_?in|admin|staff|role|can(?!cel)|api_?key|jwt|scope|member|\w*(?:permission|access|owner|csrf|signature|hmac))\w*|require_?user|authenticate\w*|authori[sz]e\w*|(?:login|auth|admin|staff|staff_member|permissions?|roles?|jwt|token|superuser)_?required|(?:admins?|authed|staff)_?only|csrf_?(?:protect\w*|middleware)|(?:jwt_?)?auth_?(?:middleware|guard)|is_?(?:authenticated|authori[sz]ed|admin|staff|superuser|owner|logged_?in|member|valid_?signature)|has_?(?:any_?)?(?:role|perm\w*|access|authority|scope)|can_?(?:access|edit|view|read|write|update|delete|manage)\w*|user_passes_test|timingSafeEqual|compare_digest|hmac\.Equal|hash_equals|ConstantTimeCompare)\b'
# An answer that turns a request away. Use with (?i).
refusal: '\b40[13]\b|forbid|unauthori[sz]ed|unauthenticated|(?:permission|access)_?denied'
# The signed-in user. Use with (?i).
current-user: '\b(?:req|request|ctx\.state|locals|session|g|auth)\??\.(?:user|auth|account|tenant|org|session)\w*|current_?(?:user|account|tenant)\w*|principal'
owner-field: '(?:user|owner|author|account|tenant|customer|org(?:ani[sz]ation)?|created_?by)(?:_?id)?'
exit: '\b(?:return|throw|raise|abort\w*|Abort\w*|die|exit|redirect\w*|continue)\b'
# Anything in new code that may be the check in another form. Use with (?i).
access-kept: '<<access-check>>|<<refusal>>|guards?\b|@(?:Pre|Post)Authorize|Secured|RolesAllowed|permission_classes|RequiredMixin|\.use\(|before_(?:action|request)'
access-word: 'auth|perm|admin|role|csrf|sign|access|owner|login|guard|secur|policy|token|allow|protect|requir|_only|session'

# Calls that move money or store data, and statements that record such work as done. Use with (?i).
binding-call: '\b(?:charge|refund|transfer|capture|pay|payout|debit|credit|withdraw|deposit|settle|commit|persist|upload|ship|provision|submit|save|insert)(?:_?(?:payment|order|charge|card|funds|invoice|refund|file|all)s?)?\s*\('
sending-call: '\b(?:send|deliver|publish|dispatch|notify|sync|post)\w*\s*\('
marks-done: '(?:mark\w*?|(?:status|state)\b["''\]]* ?[=:(] ?["''\w.]*?)(?:paid|refunded|charged|captured|settled|done|complete|succe|processed|shipped|uploaded|submitted|saved)|\b(?:is_?)?(?:paid|refunded|charged|processed|uploaded)(?:_?at)? ?[=:(] ?(?:true|now|new |time|datetime|Instant)|\.ack\('
marks-sent: '(?:mark\w*?|(?:status|state)\b["''\]]* ?[=:(] ?["''\w.]*?)(?:sent|delivered|published|dispatched|notified|synced)|(?:sent|delivered|published|notified|synced)(?:_?at)? ?[=:(] ?(?:true|now|new |time|datetime|Instant)'
# A call that only writes to a log.
log-call: '(?:[\w.]*(?:[lL]og(?:ger|ging)?|LOG(?:GER)?|console)\.\w+|print|\w+\.printStackTrace)\(<<inner>>\);?'
# Errors that mean that the work had been done before. Use with (?i).
already-done: 'duplicate|already|exist|integrity|conflict|notfound'

# Names that state their unit.
in-seconds: '[\w.]*(?:[a-z]Sec(?:ond)?s|_SEC(?:OND)?S?|_sec(?:ond)?s)|seconds|[\w.]*(?:expires_in|[rR]etryAfter)'
in-milliseconds: '[\w.]*(?:[a-z](?:Ms|Millis(?:econds)?)|_MS|_MILLIS(?:ECONDS)?|_ms|_millis(?:econds)?)'
# An SQL comparison that is never true. Use with (?i).
equals-null: '\bwhere\b(?:(?!\bset\b|;).)*?(?<AT>[\w.]+ ?(?:=|!=|<>) ?null)\b'
# A repeated group of one repeated class, which backtracks without bound.
nested-repeat: '\((?:\?:)?(?:\\{1,2}[wdsS]|\[[^\]]+\]|\.)[+*](?:(?:\\{1,2}.|\[[^\]]+\]|[ ,_-])[?*])?\)[+*](?!\+)[^/"'']'

# $NAME is assigned twice, or is a loop's variable.
reassigned: '(?<!\.)$NAME(?:, \w+)*(?:: [^=\n]+)? :?= .*(?<!\.)$NAME(?:, \w+)* (?::|\?\?|\|\|)?= |[(,]\s*(?:[\w<>]+ )?$NAME\s*[,):=].*[\n{;]\s*$NAME (?:\?\?|\|\|)?= |for [^\n]*$NAME (?:in|of|:)'
# Code that may have settled whether $NAME is there: a test for its absence, a test with an `else`, or a call that checks it.
settled: '$NAME (?:===? (?:null|nil|undefined)|is None|instanceof)|null == $NAME|(?:!|\bnot )$NAME(?![.\w])|$NAME (?:!==? \w+|is not None).*\belse\b|(?:=|!\(|not \(|assert|while) ?\(?$NAME (?:!=|is not)(?!=? null \?)|(?:[aA]ssert|[rR]equire|[cC]heck|[vV]alid|[eE]nsure|[nN]otNull|invariant|\b(?:is|has))[\w.]*\([^()]*$NAME(?!\.)'

session-cookie: '["''](?![^"'']*(?:csrf|xsrf))[\w-]*(?:session(?:_?id)?|sid|jwt|token|auth)["'']'
bare-domain: '["''][a-z\d-]+(?:\.[a-z\d-]+)*\.(?:com|org|net|io|dev|app|co|example)["'']'
# Middleware that limits a route to some users, or opens it to all. Use with (?i).
route-policy: 'admin|staff|role|perm|public|share|owner|\bcan|authori[sz]|access|load|param'
# Signs that a function knows who is asking, or that anyone may. Use with (?i).
minds-user: '<<current-user>>|<<owner-field>>\b|<<refusal>>|admin|staff|role|permi|public|share|token|\bcan[A-Z_]|authori[sz]|access'

# The variable $PART is written out as text, under the name of a secret. Use with (?i).
spelled-as-secret: '(?<NAME>\w*<<unguessable>>)(?:: \w+)? :?= (?=[^;\n]*(?:hex|base64|b64|string[(.]|\bstr\(|sprintf))[^;\n]*(?<![\[.])$PART'
# What follows a Go `Lock()` while nothing has released it, and no closure around it has ended.
still-locked: '\s*;?\s*(?:defer [\w.]+Unlock\(\))?(?:(?![uU]nlock\w*\(|\n\s*\}[()]).)*$'
# What follows the name of a JavaScript collection or object that is changed in place.
changed-in-place: '\.(?:push|pop|shift|unshift|splice|sort|reverse|add|set|delete|clear)\(|(?:\.\w+|\[[\w.]+\])+ [-+]?= '

# A condition, a function or a file that exists for debugging.
debugging: '[dD]ebug|DEBUG|[dD]ump|[vV]erbose|[bB]reakpoint|pdb|PDB|[pP]ost_?mortem|[iI]nteractive|\bENV\b|environ|getenv|\.env\.'
