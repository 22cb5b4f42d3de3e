/**
 * A failure that a person can act on. Its message names the thing, the cause and the next step, and is shown as it is.
 * `code` is for programs, and survives the trip between processes.
 */
export class ReelseekError extends Error {
  override readonly name: string = 'ReelseekError';
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error or a ReelseekError. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
