import { styleText } from 'node:util';

/** Text from a diff or a model could otherwise move the cursor or rewrite what is on the screen. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD');
}

export function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

export function showProgress(message: string): void {
  console.error(printable(message));
}
