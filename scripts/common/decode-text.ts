// Makes text of a user's file, however their editor saved it.

/** Tells UTF-16 by its byte-order mark, or by the zero bytes that ASCII leaves in every other place. */
export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

/** Decodes UTF-8 or UTF-16, or failing those Windows-1252. Drops a byte-order mark, and ends every line with \n. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Order(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1 and loses typographic quotes.
    text = new TextDecoder(utf16Order(bytes) ?? 'windows-1252').decode(bytes, { stream: true });
    text = text.replace(/^\xef\xbb\xbf/, '');
  }
  return text.replace(/\r\n?/g, '\n');
}
