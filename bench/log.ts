/** Progress goes to standard error, so that `--json` leaves one value on standard output. */
export function log(label: string, figures: object = {}): void {
  const shown = Object.entries(figures).map(
    ([name, value]) => `${name} ${typeof value === 'number' ? brief(value) : String(value)}`,
  );
  console.error([label, ...shown].join('  '));
}

export function brief(value: number): string {
  return Math.abs(value) >= 1000 ? Math.round(value).toLocaleString('en') : String(Number(value.toPrecision(3)));
}
