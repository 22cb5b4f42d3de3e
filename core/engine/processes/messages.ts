// What passes between the engine and a worker.
import type { Reply } from '../contract/api.ts';
import { codeOf, messageOf, type Origin, originOf } from '../../base/errors.ts';

export interface Request {
  id: number;
  method: string;
  argument: unknown;
}

/** A failure's origin is for the engine and its log, and is no part of what a host replies. */
export type WorkerReply = { ok: true; value: unknown } | { ok: false; code: string; message: string; origin: Origin };

export type FromWorker =
  | { id: number; reply: WorkerReply }
  /** News of a call that is under way. */
  | { id: number; news: unknown }
  /** The FFmpeg processes that the worker has running. */
  | { children: number[] };

/** A worker's methods. Each takes one argument, and a function to send news with. */
export type Methods = Record<string, (argument: never, tell: never) => unknown>;

function failureOf(error: unknown): { ok: false; code: string; message: string } {
  return { ok: false, code: codeOf(error) ?? 'internal', message: messageOf(error) };
}

export function workerFailure(error: unknown): WorkerReply {
  return { ...failureOf(error), origin: originOf(error) };
}

export async function replyFrom(work: () => unknown): Promise<Reply> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return failureOf(error);
  }
}
