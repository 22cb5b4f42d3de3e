/** Keeps one thing open, and swaps it when another key is asked for. A failure to open is not remembered. */
export function keepLatest<Thing extends { close(): Promise<void> }>(): (
  key: string,
  open: () => Promise<Thing>,
) => Promise<Thing> {
  let held: { key: string; thing: Promise<Thing> } | undefined;
  return (key, open) => {
    if (held?.key === key) return held.thing;
    void held?.thing.then((old) => old.close()).catch(() => {});
    const entry = { key, thing: open() };
    held = entry;
    entry.thing.catch(() => held === entry && (held = undefined));
    return entry.thing;
  };
}
