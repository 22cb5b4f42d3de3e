// What is done to every call before and after its handler: its arguments are checked, and its failure is logged.
import { codeOf, ReelseekError } from '../base/errors.ts';
import { logFailure } from '../base/log.ts';
import type { Method } from './contract/api.ts';
import type { Row } from './contract/method.ts';
import { METHODS } from './contract/methods.ts';

/** These are answers to the caller, and no fault of Reelseek's or of the computer's. */
const EXPECTED_CODES = ['invalid', 'not-found', 'cancelled', 'closed', 'read-only', 'offline', 'exists', 'busy'];
const QUOTED_CHARACTERS = 80;
const PROBLEMS_NAMED = 3;

export function changesLibrary(method: Method, parameters: object): boolean {
  const row: Row = METHODS[method];
  return row.writes === 'library' && (row.onlyIf?.(parameters) ?? true);
}

export function checked(method: string, parameters: unknown): object {
  if (!Object.hasOwn(METHODS, method))
    throw new ReelseekError('invalid', `There is no method "${method.slice(0, QUOTED_CHARACTERS)}".`);
  const parsed = METHODS[method as Method].parameters.safeParse(parameters);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, PROBLEMS_NAMED)
    .map(({ path, message }) => (path.length > 0 ? `${message} (${path.join('.')})` : message));
  throw new ReelseekError('invalid', `${problems.join('. ')}.`);
}

export function logCall(method: Method, error: unknown): void {
  if (EXPECTED_CODES.includes(codeOf(error) ?? '')) return;
  logFailure(method, error, { withheld: METHODS[method].hasPrivateWords });
}
