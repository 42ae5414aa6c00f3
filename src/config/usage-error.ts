/** Wrong arguments or settings. The message names the cause and the fix, and the command exits with 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
