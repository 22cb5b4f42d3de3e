// An assistant keeps its server running all day, so the library is open only while it is being used.
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { logAs } from '../../core/base/log.ts';
import { newQueue } from '../../core/base/queue.ts';
import { type Engine, openEngine } from '../../core/engine/engine.ts';

const IDLE_MS = 120_000;
/** Whatever a writer does to the library changes one of these. */
const CATALOGUE_FILES = ['catalogue.sqlite', 'catalogue.sqlite-wal'];

interface Reading {
  engine: Engine;
  folder: string;
  version: string;
}

async function versionOf(folder: string): Promise<string> {
  const files = await Promise.all(CATALOGUE_FILES.map((name) => stat(join(folder, name)).catch(() => null)));
  return files.map((file) => (file?.size ? `${file.size} ${file.mtimeMs}` : '')).join();
}

export class LibraryAccess {
  readonly #library: string | undefined;
  readonly #inTurn = newQueue();
  readonly #idle = setTimeout(() => void this.#inTurn(() => this.#release()).catch(logAs('closing')), IDLE_MS).unref();
  #reading: Reading | undefined;

  constructor(library: string | undefined) {
    this.#library = library;
  }

  /** On an engine that is kept between calls, with its model loaded, until the app changes the library. */
  read<Result>(work: (engine: Engine) => Promise<Result>): Promise<Result> {
    return this.#inTurn(async () => {
      if (this.#reading && this.#reading.version !== (await versionOf(this.#reading.folder))) await this.#release();
      this.#reading ??= await this.#openToRead();
      return work(this.#reading.engine).finally(() => this.#idle.refresh());
    });
  }

  /** On an engine of its own, so that a long export holds up no search, and the lock is let go at once. */
  async alone<Result>(access: 'read' | 'write', work: (engine: Engine) => Promise<Result>): Promise<Result> {
    const use = async (): Promise<Result> => {
      const engine = await openEngine({ library: this.#library, access, holder: '"reelseek mcp"' });
      return work(engine).finally(() => engine.close());
    };
    return access === 'write' ? this.#inTurn(use) : use();
  }

  close(): Promise<void> {
    clearTimeout(this.#idle);
    return this.#inTurn(() => this.#release());
  }

  async #openToRead(): Promise<Reading> {
    const engine = await openEngine({ library: this.#library, access: 'read' });
    const { library: folder } = await engine.api.settings();
    return { engine, folder, version: await versionOf(folder) };
  }

  async #release(): Promise<void> {
    const reading = this.#reading;
    this.#reading = undefined;
    await reading?.engine.close();
  }
}
