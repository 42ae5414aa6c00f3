import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../config/decode-text.js';

/** From a pipe, or else typed at a prompt that shows nothing. Empty if the user gives up. */
export async function readSecret(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) return decodeText(await buffer(process.stdin)).trim();
  // Terminal mode switches the echo off, and with no output stream readline adds none of its own.
  const lines = createInterface({ input: process.stdin, terminal: true });
  process.stderr.write(prompt);
  const typed = await new Promise<string>((resolve) => lines.once('line', resolve).once('close', () => resolve('')));
  lines.close();
  process.stderr.write('\n');
  return typed.trim();
}
