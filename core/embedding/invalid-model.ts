import { ReelseekError } from '../base/errors.ts';

/** `problem` completes the sentence "Could not use the model file X:". */
export function invalidModel(path: string, problem: string, cause?: unknown): ReelseekError {
  return new ReelseekError(
    'model-invalid',
    `Could not use the model file "${path}": ${problem.replace(/[.\s]+$/, '')}. Correct the file or install the model again.`,
    { cause },
  );
}
