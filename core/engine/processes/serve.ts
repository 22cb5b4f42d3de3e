// A worker's side of the calls, as an Electron utility process or as a child of plain Node.
import { logFailure } from '../../base/log.ts';
import { childWatch } from '../../media/process.ts';
import { type FromWorker, type Methods, type Request, workerFailure } from './messages.ts';

interface UtilityPort {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (event: { data: Request }) => void): void;
}

const PARENT_CHECK_MS = 1000;

/** With `isPrivate`, the log gets the stack of a crash but not its message, which might quote what the worker holds. */
export function serve(methods: Methods, { isPrivate = false } = {}): void {
  const port = (process as { parentPort?: UtilityPort }).parentPort;
  const send = (message: FromWorker): void =>
    port ? port.postMessage(message) : void process.send?.(message, () => {});
  const run = async ({ id, method, argument }: Request): Promise<void> => {
    const tell = (news: unknown): void => send({ id, news });
    send({ id, reply: { ok: true, value: await methods[method]!(argument as never, tell as never) } });
  };
  const answer = (request: Request): void => {
    run(request).catch((error: unknown) => send({ id: request.id, reply: workerFailure(error) }));
  };
  if (port) port.on('message', ({ data }) => answer(data));
  else process.on('message', answer);
  process.on('uncaughtExceptionMonitor', (error) => logFailure('worker', error, { withheld: isPrivate }));
  childWatch.on('change', (children) => send({ children }));

  // No worker outlives its parent, and leaving by `exit` ends its FFmpeg processes too.
  const leave = (): never => process.exit();
  const parent = process.ppid;
  process.on('disconnect', leave).on('SIGHUP', leave);
  // Electron stops a worker with this signal, and on a Mac its main thread waits. A handler cannot run during inference.
  if (!port) process.on('SIGTERM', leave);
  setInterval(() => process.ppid !== parent && leave(), PARENT_CHECK_MS).unref();
  if (!port && !process.connected) leave();
  // Ctrl-C reaches the whole process group, and the parent then closes things in order.
  process.on('SIGINT', () => {});
}
