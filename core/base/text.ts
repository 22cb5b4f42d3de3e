/** Notepad and PowerShell write byte-order marks and UTF-16. JSON opens with ASCII, so a zero byte also tells. */
export function decodeText(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16le').decode(bytes.swap16());
  return new TextDecoder(first === 0xff || second === 0 ? 'utf-16le' : 'utf-8').decode(bytes);
}
