import { ReelseekError, WorkerError } from '../../base/errors.ts';
import { logFailure } from '../../base/log.ts';
import { builtPath } from '../../base/package-paths.ts';
import { type FromWorker, type Methods, workerFailure, type WorkerReply } from './messages.ts';
import type { Spawn, WorkerProcess } from './spawn.ts';

type NewsOf<Method> = Method extends (argument: never, tell: (news: infer News) => void) => unknown ? News : never;

interface Live {
  process: WorkerProcess;
  calls: Map<number, { settle: (reply: WorkerReply) => void; onNews?: (news: never) => void }>;
  exited: Promise<void>;
  stopping: boolean;
}

const UNLOGGED = ['cancelled', 'unknown-words'];
/** The workers that are given search words, which a message might quote. */
const WITH_WORDS = ['query', 'task', 'lookup'];
/** The workers that read speech, signs and positions, which an unforeseen message might quote. */
const WITH_CONTENTS = ['tracks', 'facts'];

function isPrivate(worker: string, { code, origin }: WorkerError): boolean {
  if (WITH_WORDS.includes(worker)) return code !== 'worker-died';
  return WITH_CONTENTS.includes(worker) && origin.kind === 'unforeseen';
}

function killAll(pids: readonly number[]): void {
  for (const pid of pids) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has already ended.
    }
  }
}

/** One of the modules in workers/. Its process starts with the first call, and again after it has died. */
export class Remote<Worker extends Methods> {
  readonly #spawn: Spawn;
  readonly #name: string;
  readonly #idleMs: number | undefined;
  #idle: NodeJS.Timeout | undefined;
  #live: Live | null = null;
  #closed = false;
  #nextId = 0;

  /** After `idleMs` without a call the process ends, which gives back its memory. */
  constructor(spawn: Spawn, name: string, { idleMs }: { idleMs?: number } = {}) {
    this.#idleMs = idleMs;
    this.#spawn = spawn;
    this.#name = name;
  }

  /** Fails with the code `worker-died` if the process does, and `cancelled` if it is stopped. */
  async call<Name extends keyof Worker & string>(
    method: Name,
    argument: Parameters<Worker[Name]>[0],
    onNews?: (news: NewsOf<Worker[Name]>) => void,
  ): Promise<Awaited<ReturnType<Worker[Name]>>> {
    if (this.#closed) throw new ReelseekError('cancelled', 'The work was cancelled.');
    const live = (this.#live ??= this.#start());
    const id = this.#nextId++;
    clearTimeout(this.#idle);
    const reply = await new Promise<WorkerReply>((settle) => {
      live.calls.set(id, { settle, onNews });
      live.process.postMessage({ id, method, argument });
    });
    live.calls.delete(id);
    if (this.#idleMs !== undefined && this.#live === live && live.calls.size === 0)
      this.#idle = setTimeout(() => void this.stop(), this.#idleMs).unref();
    if (reply.ok) return reply.value as Awaited<ReturnType<Worker[Name]>>;
    const error = new WorkerError(reply.code, reply.message, reply.origin);
    if (!UNLOGGED.includes(error.code))
      logFailure(`${this.#name} worker`, error, { withheld: isPrivate(this.#name, error) });
    throw error;
  }

  /** Ends the process. The next call starts another. */
  async stop(): Promise<void> {
    const live = this.#live;
    this.#live = null;
    clearTimeout(this.#idle);
    if (!live) return;
    live.stopping = true;
    live.process.kill();
    await live.exited;
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.stop();
  }

  #start(): Live {
    const worker = this.#spawn(builtPath('core', 'engine', 'workers', `${this.#name}.js`), `reelseek-${this.#name}`);
    const calls: Live['calls'] = new Map();
    let children: number[] = [];
    worker.onMessage((data) => {
      const message = data as FromWorker;
      if ('children' in message) children = message.children;
      else if ('reply' in message) calls.get(message.id)?.settle(message.reply);
      else if (!live.stopping) calls.get(message.id)?.onNews?.(message.news as never);
    });
    const exited = new Promise<string>((resolve) => worker.onExit(resolve)).then((cause) => {
      if (this.#live === live) this.#live = null;
      killAll(children);
      const failure = live.stopping
        ? new ReelseekError('cancelled', 'The work was cancelled.')
        : new ReelseekError('worker-died', `The ${this.#name} worker stopped unexpectedly (${cause}).`);
      for (const { settle } of calls.values()) settle(workerFailure(failure));
    });
    const live: Live = { process: worker, calls, exited, stopping: false };
    return live;
  }
}

const RETRIES = 3;

/** For calls that can safely be made twice. */
export async function despiteDeaths<Result>(call: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      if (attempt > RETRIES || !(error instanceof ReelseekError && error.code === 'worker-died')) throw error;
    }
  }
}
