/** Given a promise, the clipboard counts the click that asked, however long the answer takes. */
export function copyText(text: Promise<string>): Promise<void> {
  const item = new ClipboardItem({ 'text/plain': text.then((lines) => new Blob([lines], { type: 'text/plain' })) });
  return navigator.clipboard.write([item]);
}
