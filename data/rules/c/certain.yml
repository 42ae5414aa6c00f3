- id: unreachable-code
  bad:
    - 'int f(int a) { return 1; go(); }'
  good:
    - 'int f(int a) { if (a) goto out; return 1; out: go(); }'
    - 'int f(int a) { return 1; TARGET(add); go(); }'
    - 'int f(int a) { return 1; if (0) { out: go(); } }'

- id: always-exits
  bad:
    - 'int f(int a) { exit(1); go(); }'
    - 'int f(int a) { if (1) { abort(); } go(); }'
  good:
    - 'int f(int a) { exit(1); return 0; }'
    - 'int f(int a) { assert(0); go(); }'

- id: endless-loop
  bad:
    - 'int f(int a) { while (1) {} go(); }'
    - 'int f(int a) { for (;;); go(); }'
  good:
    - 'int f(int a) { for (;;) { if (step()) break; } go(); }'
    - 'int f(int a) { for (;;) { NEXT_OR_LEAVE; } go(); }'

- id: division-by-zero
  bad:
    - 'int f(int a) { return a / 0; }'
    - 'int f(int a) { int n = 0; return a % n; }'
  good:
    - 'int f(int a) { return 1.0 / 0; }'
    - 'int f(int a) { int n = 0; count(&n); return a / n; }'
    - 'int f(int a) { int n = 0; COUNT_ALL(); return a / n; }'

- id: member-of-null
  bad:
    - 'int f(int a) { struct u *p = NULL; return p->id; }'
    - 'int f(int a) { int *p = NULL; *p = 1; }'
  good:
    - 'int f(int a) { struct u *p = NULL; return sizeof(*p); }'
    - 'int f(int a) { struct u *p = NULL; get_info(p); return p->id; }'
    - 'int f(int a) { struct u *p = NULL; return LENGTH(p->all); }'

- id: debugger-left-in
  match:
    - call: '^(__debugbreak|__builtin_debugtrap|DebugBreak|raise)'
      when: { text: '\((SIGTRAP)?\)$' }
      unless: { conditions: '.', signature: '<<debugging>>|[aA]ssert|[fF]a(il|tal)|[tT]rap|[bB]reak|[pP]anic|[aA]bort|[cC]rash' }
  bad:
    - 'int f(int a) { __debugbreak(); }'
    - 'int f(int a) { raise(SIGTRAP); }'
  good:
    - 'int f(int a) { if (a) __debugbreak(); }'
    - 'int f(int a) { raise(SIGTERM); }'

- id: always-throws
  bad: 'int f(int a) { if (true) throw E("a"); go(); }'
  good: 'int f(int a) { try { throw E("a"); } catch (E &e) {} go(); }'
