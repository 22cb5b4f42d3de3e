/** A share that has dropped can take minutes to say so. */
const PATIENCE_MS = 2000;

/** The answer of a disk, or `assumed` if it gives none in time. */
export function withPatience<Answer>(answer: Promise<Answer>, assumed: Answer): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PATIENCE_MS, assumed);
    void answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
