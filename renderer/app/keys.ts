// Who a key is meant for, and what it is called.
export const IS_MAC = navigator.userAgent.includes('Mac');

/** The key with its modifier, as in `f` and `ctrl+a`. ⌘ counts as Ctrl, and Shift is left out. */
export function chordOf({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): string {
  // A Mac's delete key sends Backspace.
  const name = key === 'Backspace' ? 'delete' : key.toLowerCase();
  return `${ctrlKey || metaKey ? 'ctrl+' : ''}${altKey ? 'alt+' : ''}${name}`;
}

export function chordName(chord: string): string {
  const key = chord.replace('ctrl+', '');
  const modifier = IS_MAC ? '⌘' : 'Ctrl+';
  return `${key === chord ? '' : modifier}${key.charAt(0).toUpperCase()}${key.slice(1)}`;
}

export function isTextField(target: EventTarget | null): target is HTMLInputElement {
  return target instanceof HTMLInputElement && !['range', 'checkbox', 'radio'].includes(target.type);
}

/** Whether a dialog, the player or a menu lies over the screen. */
export function isScreenCovered(): boolean {
  return document.querySelector('[role=dialog], [role=menu]') !== null;
}
