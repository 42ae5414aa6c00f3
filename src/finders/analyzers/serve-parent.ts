/** The child's side of `runInChild`. */
export function serveParent<Input>(analyze: (input: Input) => object | Promise<object>): void {
  process.on('message', async (input) => process.send?.(await analyze(input as Input)));
}
