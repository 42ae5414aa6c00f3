- id: unreachable-code
  bad: 'fn f(a: i32) { return; go(); }'
  good: 'fn f(a: i32) { #[cfg(unix)] return; go(); }'

- id: always-throws
  bad: 'fn f(a: i32) { panic!("a"); go(); }'
  good: 'fn f(a: i32) { todo!() }'

- id: always-exits
  bad: 'fn f(a: i32) { std::process::exit(1); go(); }'
  good: 'fn f(a: i32) { go(); std::process::exit(1); }'

- id: endless-loop
  bad: 'fn f(a: i32) { loop {} go(); }'
  good: 'fn f(a: i32) { loop { if step() { break; } } go(); }'

- id: division-by-zero
  bad: 'fn f(a: i32) { let n = 0; go(a / n); }'
  good: 'fn f(a: i32) { go(1.0 / 0.0); }'

- id: member-of-null
  bad: 'fn f(a: i32) { let u: Option<i32> = None; u.unwrap(); }'
  good: 'fn f(a: i32) { let u: Option<i32> = None; u.unwrap_or(1); }'

- id: dump-left-in
  match:
    - call: '^(std::)?dbg!'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: 'fn f(a: i32) { dbg!(a); }'
  good: 'fn f(a: i32) { if verbose { dbg!(a); } }'
