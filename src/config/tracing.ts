/** With any tracing variable set, LangGraph uploads the graph's state, which holds the code. Only deleting them stops it. */
export function switchOffTracing(): void {
  for (const name of Object.keys(process.env)) {
    if (/^LANG(SMITH|CHAIN)_/.test(name)) delete process.env[name];
  }
}
