/** Adds an item to a key's list, which it starts if there is none. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Every key of the maps, with the highest value that it has in any. */
export function highestByKey<Key>(...maps: ReadonlyMap<Key, number>[]): Map<Key, number> {
  const highest = new Map<Key, number>();
  for (const map of maps) for (const [key, value] of map) highest.set(key, Math.max(value, highest.get(key) ?? value));
  return highest;
}
