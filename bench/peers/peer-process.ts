import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import * as z from 'zod';
import type { GraphSetting, IndexShape, OpenIndex } from '../contender.ts';
import type { Vectors } from '../streams/stream.ts';

/** The request kinds of native/serve.hpp. */
const KINDS = { insert: 0, search: 1, measure: 2 };

const answerSchema = z.object({
  seconds: z.number(),
  cpuSeconds: z.number(),
  bytes: z.number(),
  answers: z.array(z.array(z.number())),
});

export interface PeerIndex extends OpenIndex {
  /** How much the process has grown since before the index was made. */
  residentBytes(): Promise<number>;
}

/** Starts a program built from native/. It ends when its input closes, so it cannot outlive the benchmark. */
export function startPeer(program: string, shape: IndexShape, { M, efC }: GraphSetting): PeerIndex {
  const settings = [shape.dimension, shape.capacity, shape.threads, M, efC].map(String);
  const child = spawn(program, settings, { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (code, signal) => resolve(signal ?? `status ${code}`));
  });
  // A broken pipe means that the program ended, which `ask` reports with the cause.
  child.stdin.on('error', () => {});
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  async function ask(kind: number, rows?: Vectors, k = 0, ef = 0): Promise<z.infer<typeof answerSchema>> {
    child.stdin.write(new Uint8Array(Uint32Array.of(kind, rows?.count ?? 0, k, ef).buffer));
    if (rows) child.stdin.write(new Uint8Array(rows.values.buffer, rows.values.byteOffset, rows.values.byteLength));
    const line = await lines.next();
    if (line.done) throw new Error(`${program} ended early: ${await ended}`);
    return answerSchema.parse(JSON.parse(line.value));
  }

  return {
    insert: (batch) => ask(KINDS.insert, batch),
    search: (queries, { k, ef }) => ask(KINDS.search, queries, k, ef),
    residentBytes: async () => (await ask(KINDS.measure)).bytes,
    async close() {
      child.stdin.end();
      await ended;
    },
  };
}
