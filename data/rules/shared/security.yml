- id: weak-random
  severity: major
  title: Secret made from a predictable random generator
  explanation: '`$NAME` is made with `$CALLEE`, which is not a cryptographic generator. Someone who sees a few of its values can work out others.'
  advice: Use the cryptographic random generator of the platform.

- id: weak-password-hash
  severity: major
  title: Password hashed with a fast hash
  explanation: '`$NAME` goes through a general-purpose hash. If the hashes leak, billions of guesses a second can be tried against them.'
  advice: Use a password hash such as Argon2, scrypt or bcrypt.

- id: weak-cipher
  severity: major
  title: Broken cipher or mode
  explanation: '`$TEXT` selects a cipher or mode that does not keep data secret: DES and RC4 can be broken, and ECB shows which blocks are equal.'
  advice: Use AES-GCM or ChaCha20-Poly1305 with a fresh nonce for each message.

- id: fixed-iv
  severity: major
  title: Encryption with a fixed IV
  explanation: '`$TEXT` uses the same IV every time. Equal messages then encrypt alike, and in GCM or CTR mode two messages reveal each other.'
  advice: Draw a random IV for each message, and store it beside the ciphertext.

- id: unverified-jwt
  severity: critical
  title: Token is trusted without checking its signature
  explanation: '`$TEXT` accepts a token whose signature has not been checked, so anyone can write a token with the claims they want.'
  advice: Verify the token with the key and a fixed list of algorithms.

- id: timing-comparison
  severity: major
  title: Signature compared in variable time
  explanation: '`$TEXT` stops at the first byte that differs, so response times tell a sender how much of a forged signature is right.'
  advice: Use a constant-time comparison.

- id: tls-check-off
  severity: major
  title: TLS certificate check is switched off
  explanation: With `$TEXT` the identity of the server is not checked, so anyone on the network path can read and change the traffic.
  advice: Leave the check on, and add the private certificate authority to the trusted ones if there is one.

- id: credentialed-cors
  severity: major
  title: CORS allows credentials from any origin
  explanation: Every origin is allowed together with credentials. Where the origin is echoed, any site can read responses as the signed-in user; where `*` is sent, browsers refuse the response.
  advice: List the origins that may send credentials.

- id: secret-in-log
  severity: major
  title: Secret written to the log
  explanation: '`$CALLEE` writes `$NAME` to the log, where everyone who can read logs will see it.'
  advice: Leave the value out of the message.

- id: xxe
  severity: critical
  title: XML parser resolves external entities
  explanation: With `$TEXT` the parser follows external entities, so a crafted document can read local files or call internal addresses.
  advice: Switch off document type declarations and external entities.
