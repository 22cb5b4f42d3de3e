// Reads what the user typed: `beach -people`, `a dog then a car`, and "quoted words" that are neither.

export interface ParsedQuery {
  /** What to find, in order of time. More than one makes a sequence. */
  steps: string[];
  excluded: string[];
}

const TOKEN = /(-?)["“”]([^"“”]*)["“”]?|\S+/gu;

export function parseQuery(text: string): ParsedQuery {
  const steps: string[][] = [[]];
  const excluded: string[] = [];
  for (const [token, minus, quoted] of text.matchAll(TOKEN)) {
    const step = steps.at(-1)!;
    if (quoted !== undefined) (minus ? excluded : step).push(quoted.trim());
    else if (/^-\p{L}/u.test(token)) excluded.push(token.slice(1));
    else if (token.toLowerCase() !== 'then') step.push(token);
    else {
      if (step.at(-1)?.toLowerCase() === 'and') step.pop();
      steps.push([]);
    }
  }
  const phrases = steps.map((words) =>
    words
      .join(' ')
      .replace(/[\s,]+$/, '')
      .trim(),
  );
  return { steps: phrases.filter(Boolean), excluded: excluded.filter(Boolean) };
}
