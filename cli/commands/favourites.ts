import { counted } from '../../core/engine/contract/format.ts';
import type { Engine } from '../../core/engine/engine.ts';
import type { LibraryCommand, Outcome } from '../command.ts';
import { videoAt } from '../context.ts';

async function mark(engine: Engine, paths: readonly string[], favourite: boolean): Promise<Outcome> {
  const videoIds: number[] = [];
  for (const path of paths) videoIds.push((await videoAt(engine, path)).id);
  const result = await engine.api.setFavourites({ videoIds, favourite });
  return { json: result, lines: [`${favourite ? 'Added' : 'Removed'} ${counted(result.changed, 'favourite')}.`] };
}

export function addFavouriteCommands(program: LibraryCommand): void {
  const group = program.command('favourites').description('mark videos, to find them again with --favourites');

  group
    .command('list', { isDefault: true })
    .description('show the favourite videos')
    .reads(async ({ api }) => {
      const favourites = new Set(await api.listFavourites());
      const videos = (await api.listVideos()).videos.filter(({ id }) => favourites.has(id));
      const none = 'No favourites. Mark one with "reelseek favourites add VIDEO".';
      return { json: { videos }, lines: videos.length > 0 ? videos.map(({ path }) => path) : [none] };
    });

  group
    .command('add <videos...>')
    .description('make videos favourites')
    .writes((engine, paths: string[]) => mark(engine, paths, true));

  group
    .command('remove <videos...>')
    .description('take videos out of the favourites')
    .writes((engine, paths: string[]) => mark(engine, paths, false));
}
