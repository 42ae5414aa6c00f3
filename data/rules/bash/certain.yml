- id: unreachable-code
  bad:
    - 'f() { return 1; go; }'
  good:
    - 'f() { check || return 1; go; }'
    - 'f() { if a; then return; else go; fi; }'

- id: always-exits
  bad:
    - 'f() { exit 1; go; }'
    - 'f() { if true; then exit 1; fi; go; }'
  good:
    - 'f() { check || exit 1; go; }'
    - 'f() { (exit 1); go; }'
    - 'f() { exit 1 & go; }'

- id: endless-loop
  bad:
    - 'f() { while true; do sleep 1; done; go; }'
    - 'f() { while :; do :; done; go; }'
  good:
    - 'f() { while true; do step && break; done; go; }'

- id: division-by-zero
  bad:
    - 'f() { echo $((a / 0)); }'
    - 'f() { local n=0; echo $((a / $n)); }'
  good:
    - 'f() { echo a / 0; }'
    - 'f() { n=0; count; echo $((a / n)); }'
