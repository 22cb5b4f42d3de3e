// What passes between the engine and a worker.
import type { Reply } from '../contract/api.ts';
import { codeOf, messageOf, ReelseekError } from '../../base/errors.ts';

export interface Request {
  id: number;
  method: string;
  argument: unknown;
}

export type FromWorker =
  | { id: number; reply: Reply }
  /** News of a call that is under way. */
  | { id: number; news: unknown }
  /** The FFmpeg processes that the worker has running. */
  | { children: number[] };

/** A worker's methods. Each takes one argument, and a function to send news with. */
export type Methods = Record<string, (argument: never, tell: never) => unknown>;

export async function replyFrom(work: () => unknown): Promise<Reply> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, code: codeOf(error) ?? 'internal', message: messageOf(error) };
  }
}

export function valueOf(reply: Reply): unknown {
  if (reply.ok) return reply.value;
  throw new ReelseekError(reply.code, reply.message);
}
