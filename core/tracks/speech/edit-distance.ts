/** The fewest items to add, drop or change that turn one list into the other (Levenshtein). */
export function editDistance<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): number {
  const row: number[] = [];
  for (let at = 0; at <= b.length; at++) row.push(at);
  for (let inA = 0; inA < a.length; inA++) {
    let diagonal = row[0]!++;
    for (let inB = 0; inB < b.length; inB++) {
      const changed = diagonal + (a[inA] === b[inB] ? 0 : 1);
      diagonal = row[inB + 1]!;
      row[inB + 1] = Math.min(changed, diagonal + 1, row[inB]! + 1);
    }
  }
  return row[b.length]!;
}
