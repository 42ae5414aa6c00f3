export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --line: #e1e4e9; --text: #1b2028; --quiet: #5c6573;
  --good: #16794a; --warning: #9a5b00; --bad: #c02f35;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #111419; --card: #1a1e25; --line: #2c323c; --text: #e4e7ec; --quiet: #9aa3b1;
    --good: #55c88d; --warning: #e8b04f; --bad: #ff8585;
  }
}
.run-0 { --run: #7d8796; } .run-1 { --run: #2f7de1; } .run-2 { --run: #d9730d; } .run-3 { --run: #9b5de5; }
.run-4 { --run: #12a4a4; } .run-5 { --run: #d6479b; } .run-6 { --run: #8a9a1b; }
.caught, .added { --tone: var(--good); }
.incomplete, .noisy, .blamed { --tone: var(--warning); }
.removed { --tone: var(--bad); }
.missed { --tone: var(--quiet); }

* { box-sizing: border-box; margin: 0; }
body {
  max-width: 74rem; margin: 0 auto; padding: 2.25rem 1.25rem; background: var(--page); color: var(--text);
  font: 0.9375rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0.15rem 0 0.3rem; font-size: clamp(1.4rem, 4vw, 2rem); line-height: 1.2; letter-spacing: -0.02em; }
h2 { margin-top: 2.25rem; font-size: 1.25rem; }
h2 + p { margin-bottom: 0.75rem; }
h3 { margin-top: 1rem; font-size: 0.85rem; }
h3 span { margin-left: 0.3rem; font-weight: 400; }
b { font-weight: 600; }
code { font: 0.8rem/1.6 ui-monospace, Menlo, Consolas, monospace; }
header { margin-bottom: 1.5rem; }
footer { margin-top: 2rem; }
aside { display: grid; gap: 0.4rem; margin-top: 1rem; padding: 0.2rem 1rem; border-left: 3px solid var(--warning); font-size: 0.875rem; }
.brand { color: var(--quiet); font-weight: 600; }
.quiet { color: var(--quiet); }
.small { font-size: 0.8rem; }
.warning { color: var(--warning); }
.card { margin-top: 0.5rem; padding: 1.1rem 1.25rem; border: 1px solid var(--line); border-radius: 0.6rem; background: var(--card); }
.dot { display: inline-block; width: 0.65em; height: 0.65em; margin-right: 0.5em; border-radius: 50%; background: var(--run); }
.badge {
  padding: 0.1rem 0.55rem; border-radius: 0.7rem; color: var(--tone); font-size: 0.75rem; font-weight: 500;
  background: color-mix(in srgb, var(--tone) 11%, transparent);
}

.plot, .sides { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); }
.plot { gap: 1.5rem 3.5rem; margin-bottom: 0.75rem; }
figcaption b { margin-right: 0.3rem; font-size: 1.05rem; }
.spread { display: flex; justify-content: space-between; gap: 1rem; margin-top: 0.65rem; font-size: 0.875rem; }
.figure { flex: none; font-variant-numeric: tabular-nums; }
svg { display: block; width: calc(100% - 14px); margin: 0 7px; overflow: visible; }
.grid { stroke: var(--line); }
.range { stroke: var(--run); stroke-width: 10; opacity: 0.35; }
circle { fill: var(--run); stroke: var(--card); stroke-width: 2; }
text { fill: var(--quiet); font-size: 0.75rem; text-anchor: middle; }
table { width: 100%; margin-top: 1.25rem; border-collapse: collapse; font-size: 0.875rem; }
th, td { padding: 0.4rem 0 0.4rem 1rem; font-weight: 400; text-align: right; vertical-align: top; overflow-wrap: normal; }
th:first-child { padding-left: 0; text-align: left; overflow-wrap: anywhere; }
thead { color: var(--quiet); font-size: 0.75rem; }
tbody tr { border-top: 1px solid var(--line); }
.finders { display: block; padding-left: 1rem; }

details.card { padding-block: 0; }
details[open] { padding-bottom: 1.1rem; }
summary { position: relative; display: flex; flex-wrap: wrap; gap: 0.3rem 1rem; align-items: center; padding: 0.7rem 0 0.7rem 1.2rem; cursor: pointer; }
summary::before { content: "›"; position: absolute; top: 0.7rem; left: 0; color: var(--quiet); }
[open] > summary { border-bottom: 1px solid var(--line); }
[open] > summary::before { rotate: 90deg; }
.subject { display: grid; flex: 1 1 22rem; }
.badges { display: flex; flex-wrap: wrap; gap: 0.3rem; }
.sides { gap: 0 1.25rem; }
.message { overflow: hidden; font-size: 0.85rem; text-overflow: ellipsis; white-space: nowrap; }
.listing { margin-top: 0.5rem; overflow: hidden; border: 1px solid var(--line); border-radius: 0.4rem; }
.listing p { padding: 0.2rem 0.6rem; background: var(--page); color: var(--quiet); font-size: 0.75rem; }
.listing div { display: flex; background: color-mix(in srgb, var(--tone, transparent) 13%, transparent); }
.listing code, pre { min-width: 0; white-space: pre-wrap; tab-size: 2; }
.gutter {
  flex: none; width: 4.1rem; padding-right: 0.6rem; color: var(--tone, var(--quiet));
  font: 0.75rem/1.7 ui-monospace, Menlo, Consolas, monospace; text-align: right; white-space: pre; user-select: none;
}
dl { display: grid; grid-template-columns: fit-content(14rem) minmax(0, 1fr); gap: 0.5rem 1.5rem; margin-top: 0.5rem; font-size: 0.875rem; }
dd { display: grid; gap: 0.6rem; }
.thread { padding-left: 0.75rem; border-left: 3px solid var(--tone, var(--line)); }
pre { margin: 0.3rem 0; padding: 0.2rem 0.6rem; border-radius: 0.3rem; background: var(--page); }

@media (max-width: 48rem) {
  body { padding: 1.25rem 0.75rem; }
  .card { padding-inline: 0.8rem; }
  .plot, .sides, dl { grid-template-columns: minmax(0, 1fr); }
  .message { white-space: normal; }
  .gutter { width: 3.3rem; }
}
`;
