import type { Command } from 'commander';
import { counted } from '../../core/engine/contract/format.ts';
import { report, withEngine } from '../context.ts';
import { withProgress } from '../progress.ts';

export function addEdgesCommand(program: Command): void {
  program
    .command('add-sides')
    .description('add the edges of wide and upright frames to footage that was indexed without them')
    .action((_: unknown, command: Command) =>
      withEngine(command, {}, async (engine) => {
        const result = await engine.api.addSides();
        await withProgress(engine, () => engine.finishWork());
        const done = `Added the edges of ${counted(result.videos, 'video')}.`;
        report(command, result, [result.videos > 0 ? done : 'No video is missing its edges.']);
      }),
    );
}
