import { isUtf8 } from 'node:buffer';

/** Decodes by byte-order mark, else as UTF-8. Bytes of a legacy encoding are replaced, as GitLab does in a diff. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** For a file that a person typed and saved in any editor. What is no Unicode is taken for Windows-1252. */
export function decodeTyped(content: string | Uint8Array): { text: string; isLegacy: boolean } {
  if (typeof content === 'string') return { text: content, isLegacy: false };
  const [first, second] = content;
  const hasMark = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  if (hasMark) return { text: decodeText(content), isLegacy: false };
  // UTF-16 without a mark gives itself away, since such a file starts with a plain character.
  const wide = second === 0 ? 'utf-16le' : first === 0 ? 'utf-16be' : undefined;
  const isLegacy = !wide && !isUtf8(content);
  if (!isLegacy) return { text: new TextDecoder(wide).decode(content), isLegacy };
  // Two editors may each have written some of the lines.
  const lines = Buffer.from(content).toString('latin1').split('\n');
  return { text: lines.map((line) => decodeLine(Buffer.from(line, 'latin1'))).join('\n'), isLegacy };
}

function decodeLine(bytes: Uint8Array): string {
  // Unless it streams, Node may decode Windows-1252 as Latin-1, which has no curly quotes and no euro sign.
  return new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes, { stream: true });
}
