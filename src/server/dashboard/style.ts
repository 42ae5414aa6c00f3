/** The only style that the Content-Security-Policy admits, so markup takes classes and no `style` attribute. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --line: #e1e4e9; --text: #1b2028; --quiet: #5c6573; --link: #1f5fc4;
  --ok: #16794a; --warning: #9a5b00; --down: #c02f35; --fixed: #1f8a70; --dismissed: #e39a2d; --open: #b3bcc9;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #111419; --card: #1a1e25; --line: #2c323c; --text: #e4e7ec; --quiet: #9aa3b1; --link: #80b1ff;
    --ok: #55c88d; --warning: #e8b04f; --down: #ff8585; --fixed: #35b394; --dismissed: #e0a03c; --open: #596474;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 70rem; margin: 0 auto; padding: 0 1.25rem 2rem; background: var(--page); color: var(--text);
  font: 0.875rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
header { display: flex; gap: 0.75rem; align-items: baseline; padding: 1.1rem 0; }
header a { flex: none; color: inherit; font-size: 1.25rem; font-weight: 700; letter-spacing: -0.02em; }
main, .cards { display: grid; gap: 0.875rem; grid-template-columns: minmax(0, 1fr); }
.cards { grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr)); }
section, .notice { padding: 0.875rem 1.1rem; border: 1px solid var(--line); border-radius: 0.6rem; background: var(--card); }
h1, h2, p, ul { margin: 0; padding: 0; }
h1 { font-size: 1.4rem; line-height: 1.3; }
h2 { font-size: 0.95rem; }
.lead { display: grid; gap: 0.3rem; }
.heading { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem; margin-bottom: 0.4rem; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
code { font: 0.8rem ui-monospace, monospace; }
.quiet { color: var(--quiet); }
.title { margin-right: 0.35rem; font-weight: 500; }
.notice { border-left: 4px solid var(--tone); }

.ok { --tone: var(--ok); }
.warning, .major { --tone: var(--warning); }
.down, .critical { --tone: var(--down); }
.idle, .minor { --tone: var(--quiet); }
.fixed { --tone: var(--fixed); }
.dismissed { --tone: var(--dismissed); }
.open { --tone: var(--open); }
.mark { color: var(--text); white-space: nowrap; }
.mark::before {
  content: ""; display: inline-block; width: 0.6em; height: 0.6em; margin-right: 0.45em; border-radius: 50%;
  background: var(--tone);
}
.lead .mark { margin-right: 0.5rem; font-weight: 600; }
.badge {
  padding: 0.1rem 0.5rem; border-radius: 1rem; color: var(--tone); font-size: 0.8rem; font-weight: 500;
  background: color-mix(in srgb, var(--tone) 12%, transparent); white-space: nowrap;
}
button {
  padding: 0.25rem 0.9rem; border: 1px solid var(--link); border-radius: 0.4rem; background: none; color: var(--link);
  font: inherit; font-weight: 500; cursor: pointer;
}
button:hover { background: var(--link); color: var(--card); }

table { width: 100%; border-collapse: collapse; }
th { color: var(--quiet); font-size: 0.75rem; font-weight: 500; text-align: left; }
th, td { padding: 0.4rem 0 0.4rem 1.5rem; white-space: nowrap; vertical-align: baseline; }
td { border-top: 1px solid var(--line); }
.wide { width: 100%; padding-left: 0; white-space: normal; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.reason { display: inline-block; width: max-content; max-width: 20rem; white-space: normal; }

svg { width: 100%; border-radius: 4px; }
rect { fill: var(--tone, var(--link)); }
.track { background: var(--line); }
.progress svg { width: 7rem; margin-right: 0.4rem; }
.bars { display: grid; grid-template-columns: max-content minmax(0, 1fr) max-content; gap: 0.45rem 0.9rem; align-items: center; }
.bars .quiet { text-align: right; font-variant-numeric: tabular-nums; }
.fates { display: flex; flex-wrap: wrap; gap: 0.9rem 3rem; align-items: center; }
.fates .bars { flex: 1 1 20rem; }
.fates ul { display: flex; gap: 1.5rem; list-style: none; }
.fates strong { display: block; font-size: 1.6rem; line-height: 1.3; }

@media (max-width: 48rem) {
  body { padding: 0 0.75rem 1.5rem; }
  thead { display: none; }
  table, tbody { display: block; }
  tr { display: flex; flex-wrap: wrap; gap: 0.2rem 1rem; align-items: baseline; padding: 0.6rem 0; border-top: 1px solid var(--line); }
  td, td.number { padding: 0; border: 0; text-align: left; white-space: normal; }
  td:not(.wide, [data-name=""])::before { content: attr(data-name) " "; color: var(--quiet); font-size: 0.75rem; }
  .title { display: block; }
  .reason { display: inline; }
  .fates ul { gap: 1rem; }
}
`;
