import { Command } from 'commander';
import type { Engine } from '../core/engine/engine.ts';
import { report, withEngine } from './context.ts';

export interface Outcome {
  /** What `--json` prints in place of the lines. */
  json: unknown;
  lines: readonly string[];
}

/** After the engine it is given what Commander gives any action: the arguments, the options and the command. */
type Work<Given extends unknown[]> = (engine: Engine, ...given: Given) => Promise<Outcome>;

/** A command whose action can be just its work on the library, which is then opened, reported on and closed for it. */
export class LibraryCommand extends Command {
  override createCommand(name?: string): LibraryCommand {
    return new LibraryCommand(name);
  }

  reads<Given extends unknown[]>(work: Work<Given>): this {
    return this.#works('read', work);
  }

  writes<Given extends unknown[]>(work: Work<Given>): this {
    return this.#works('write', work);
  }

  #works<Given extends unknown[]>(access: 'read' | 'write', work: Work<Given>): this {
    return this.action((...given) =>
      withEngine(this, { access }, async (engine) => {
        const { json, lines } = await work(engine, ...(given as Given));
        report(this, json, lines);
      }),
    );
  }
}
