# These rules match the file as it was. In their examples, each line starts with `-`, `+` or a space.
- id: access-check-removed
  removed: true
  once: file
  severity: major
  title: An access check is removed
  explanation: This change removes the check `$NAME` and keeps the code that it protected. No line that it adds to this file takes its place, so requests that it turned away now get through, unless another layer stops them.
  advice: Put the check back, unless it has moved to another file or the access is meant to be open.

- id: release-removed
  removed: true
  severity: major
  title: A release is removed
  explanation: This change removes `$TEXT` and keeps the code that acquires `$HANDLE`. Nothing else in the function releases it.
  advice: Put the release back.

- id: null-check-removed
  removed: true
  severity: major
  title: A check for a missing value is removed
  explanation: This change removes the check of `$NAME`. By its declaration it can still be missing, and the code below uses it as if it were there.
  advice: Put the check back.
