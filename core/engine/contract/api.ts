// The engine's calls and events, as a front end sees them.
import * as z from 'zod';
import { controllerStateSchema } from './controller.ts';
import { METHODS } from './methods.ts';
import { searchPreparingSchema, searchResultSchema } from './search.ts';
import { statusSchema } from './status.ts';

export type Method = keyof typeof METHODS;
export type Parameters<M extends Method> = z.input<(typeof METHODS)[M]['parameters']>;
export type CheckedParameters<M extends Method> = z.output<(typeof METHODS)[M]['parameters']>;
export type Results = { [M in Method]: z.output<(typeof METHODS)[M]['result']> };

export type Api = {
  [M in Method]: undefined extends Parameters<M>
    ? (parameters?: Parameters<M>) => Promise<Results[M]>
    : (parameters: Parameters<M>) => Promise<Results[M]>;
};

export const engineEventSchema = z.union([
  z.strictObject({ type: z.literal('status'), status: statusSchema }),
  z.strictObject({ type: z.literal('controller'), controller: controllerStateSchema }),
  z.strictObject({ type: z.literal('search-draft'), ticket: z.string(), result: searchResultSchema }),
  searchPreparingSchema,
  z.strictObject({ type: z.literal('export-progress'), ticket: z.string(), progress: z.number() }),
]);
export type EngineEvent = z.infer<typeof engineEventSchema>;

/** The outcome of a call, in a form that crosses IPC and HTTP whole. */
export type Reply = { ok: true; value: unknown } | { ok: false; code: string; message: string };

/** The typed API over any way of making a call. */
export function apiOver(call: (method: Method, parameters: unknown) => Promise<unknown>): Api {
  const methods = Object.keys(METHODS) as Method[];
  return Object.fromEntries(
    methods.map((method) => [method, (parameters: unknown) => call(method, parameters)]),
  ) as Api;
}
