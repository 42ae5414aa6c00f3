- id: owner-not-checked
  severity: major
  title: The record is fetched by its id alone
  explanation: Elsewhere this file limits `$MODEL` to the signed-in user. Here `$SOURCE` alone picks the record and the function never looks at the user, so one user can reach another's record.
  advice: Add the owner to the query, or check it on the result.

- id: privilege-from-request
  severity: critical
  title: The sender states their own rights
  explanation: '`$NAME` is whatever the sender puts there, and it decides whether the request is refused.'
  advice: Take the role from the session or a verified token.

- id: hard-coded-key
  severity: major
  title: The signing key is in the source
  explanation: A literal serves as the signing key, or stands in when the setting is missing. Anyone who has read it can forge sessions or tokens.
  advice: Read the key from a setting, and refuse to start without it.

- id: script-readable-cookie
  severity: major
  title: Scripts can read the session cookie
  explanation: The cookie `$NAME` is set without `HttpOnly`, so any script that gets into the page can steal it.
  advice: Set `HttpOnly`.

- id: stack-trace-sent
  severity: minor
  title: A stack trace is sent to the client
  explanation: '`$NAME` goes into the response, and shows paths, queries and library versions to anyone who can cause an error.'
  advice: Log the trace, and answer with a fixed message.

- id: link-from-host-header
  severity: major
  title: A secret link is built from the Host header
  explanation: The sender chooses `$NAME`, so they can have a victim mailed a link that carries the token to a host of their own.
  advice: Build the link from a configured base URL.

- id: domain-suffix
  severity: major
  title: The host check accepts other domains
  explanation: '`$TEXT` also holds for a domain that merely contains that text, and anyone can register one.'
  advice: Compare the whole host, or a suffix that starts with a dot.

- id: slow-regex
  severity: major
  title: The pattern can backtrack for minutes
  explanation: The pattern repeats a group that is itself a repetition. On text that nearly matches, the time doubles with each character.
  advice: Remove the inner or the outer repetition, or make the separator mandatory.

- id: world-writable
  severity: major
  title: Every local user may write the file
  explanation: '`$TEXT` lets any account on the machine change it.'
  advice: Give write access to the owner only.

- id: weak-key
  severity: major
  title: The RSA key is too short
  explanation: RSA keys of 1,024 bits or fewer are within reach of factoring.
  advice: Use at least 2,048 bits.
