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

/** What was thrown, as plain data that crosses processes. */
export interface Origin {
  /** `foreseen` is a ReelseekError, and `system` a call that the operating system has refused. */
  kind: 'foreseen' | 'system' | 'unforeseen';
  /** Its class, such as `TypeError`. */
  name: string;
  /** The file that a system error is about. */
  path?: string;
  /** The first calls on the stack. A foreseen failure has those of its cause, if any. */
  calls: string[];
}

/** A failure in a worker, as its parent gets it. */
export class WorkerError extends ReelseekError {
  readonly origin: Origin;

  constructor(code: string, message: string, origin: Origin) {
    super(code, message);
    this.origin = origin;
  }
}

const STACK_DEPTH = 5;

/** Each call as `name (file:line)`, without the message or the folder that Reelseek is installed in. */
function callsOf({ stack = '', message }: Error): string[] {
  const calls = stack.replace(message, '').matchAll(/^ +at (?:(\S.*?) \()?.*?([\w.-]+:\d+):\d+\)?$/gm);
  return [...calls].slice(0, STACK_DEPTH).map(([, name, line]) => (name ? `${name} (${line})` : line!));
}

export function originOf(error: unknown): Origin {
  if (error instanceof WorkerError) return error.origin;
  if (!(error instanceof Error)) return { kind: 'unforeseen', name: typeof error, calls: [] };
  const { name, syscall, path } = error as NodeJS.ErrnoException;
  if (error instanceof ReelseekError) return { kind: 'foreseen', name, calls: originOf(error.cause).calls };
  return { kind: syscall ? 'system' : 'unforeseen', name, path, calls: callsOf(error) };
}
