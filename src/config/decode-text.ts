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
  const start = first === 0xef && second === 0xbb ? 3 : 0;
  // Unless it streams, Node 20 decodes this page as Latin-1, which has no curly quotes and no euro sign.
  return { text: new TextDecoder('windows-1252').decode(content.subarray(start), { stream: true }), isLegacy };
}
