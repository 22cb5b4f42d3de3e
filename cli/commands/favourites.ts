import type { Command } from 'commander';
import { counted } from '../../core/engine/contract/format.ts';
import { report, videoAt, withEngine } from '../context.ts';

function mark(command: Command, paths: readonly string[], favourite: boolean): Promise<void> {
  return withEngine(command, {}, async (engine) => {
    const videoIds: number[] = [];
    for (const path of paths) videoIds.push((await videoAt(engine, path)).id);
    const result = await engine.api.setFavourites({ videoIds, favourite });
    report(command, result, [`${favourite ? 'Added' : 'Removed'} ${counted(result.changed, 'favourite')}.`]);
  });
}

export function addFavouriteCommands(program: Command): void {
  const group = program.command('favourites').description('mark videos, to find them again with --favourites');

  group
    .command('list', { isDefault: true })
    .description('show the favourite videos')
    .action((_: unknown, command: Command) =>
      withEngine(command, { access: 'read' }, async ({ api }) => {
        const favourites = new Set(await api.listFavourites());
        const videos = (await api.listVideos()).videos.filter(({ id }) => favourites.has(id));
        const none = 'No favourites. Mark one with "reelseek favourites add VIDEO".';
        report(command, { videos }, videos.length > 0 ? videos.map(({ path }) => path) : [none]);
      }),
    );

  group
    .command('add <videos...>')
    .description('make videos favourites')
    .action((paths: string[], _: unknown, command: Command) => mark(command, paths, true));

  group
    .command('remove <videos...>')
    .description('take videos out of the favourites')
    .action((paths: string[], _: unknown, command: Command) => mark(command, paths, false));
}
