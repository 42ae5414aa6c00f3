- id: unreachable-code
  bad:
    - 'fun f(a: Int) { return; go() }'
  good:
    - 'fun f(a: Int) { if (a > 0) return; go() }'
    - 'fun f(a: Int) { val b = find() ?: return; go() }'
    - 'fun f(a: Int) { all.forEach { return@forEach }; go() }'

- id: always-throws
  bad:
    - 'fun f(a: Int) { if (true) { throw E() }; go() }'
    - 'fun f(a: Int) { TODO("a"); go() }'
  good:
    - 'fun f(a: Int) { if (a > 0) throw E(); go() }'
    - 'fun f(a: Int) { TODO() }'
    - 'fun f(a: Int) { try { throw E() } catch (e: E) { log(e) }; go() }'

- id: always-exits
  bad:
    - 'fun f(a: Int) { exitProcess(1); go() }'
  good:
    - 'fun f(a: Int) { go(); exitProcess(1) }'

- id: endless-loop
  bad:
    - 'fun f(a: Int) { while (true) { }; go() }'
  good:
    - 'fun f(a: Int) { while (true) { if (step()) break }; go() }'

- id: division-by-zero
  bad:
    - 'fun f(a: Int) { go(a / 0) }'
    - 'fun f(a: Int) { val n = 0; go(a % n) }'
  good:
    - 'fun f(a: Int) { go(1.0 / 0) }'
    - 'fun f(a: Int) { var n = 0; all.forEach { n++ }; go(a / n) }'

- id: member-of-null
  bad:
    - 'fun f(a: Int) { val s: String? = null; go(s!!.length) }'
  good:
    - 'fun f(a: Int) { val s: String? = null; go(s?.length) }'
    - 'fun f(a: Int) { var s: String? = null; run { s = read() }; go(s!!.length) }'

- id: debugger-left-in
  match:
    - call: '^(android\.os\.)?Debug\.waitForDebugger'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad:
    - 'fun f(a: Int) { Debug.waitForDebugger() }'
  good:
    - 'fun f(a: Int) { if (BuildConfig.DEBUG) Debug.waitForDebugger() }'

- id: dump-left-in
  match:
    - call: '^Thread\.dumpStack'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad:
    - 'fun f(a: Int) { Thread.dumpStack() }'
  good:
    - 'fun f(a: Int) { if (verbose) Thread.dumpStack() }'
