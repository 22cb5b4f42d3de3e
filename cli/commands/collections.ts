import { ReelseekError } from '../../core/base/errors.ts';
import type { Collection, CollectionItem, Selection } from '../../core/engine/contract/collections.ts';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import type { Engine } from '../../core/engine/engine.ts';
import { integerBetween, seconds } from '../arguments.ts';
import type { LibraryCommand, Outcome } from '../command.ts';
import { videoAt } from '../context.ts';
import { type ExportOptions, exportMoments, withExportOptions } from '../exporting.ts';
import { notice, table } from '../terminal.ts';

type Bounds = Partial<Pick<Selection, 'start' | 'end'>>;

const itemNumber = integerBetween(1, 1_000_000);

async function findNamed({ api }: Engine, name: string): Promise<Collection | undefined> {
  return (await api.listCollections()).find((collection) => collection.name === name.trim());
}

async function named(engine: Engine, name: string): Promise<Collection> {
  const found = await findNamed(engine, name);
  if (!found)
    throw new ReelseekError('not-found', `There is no collection "${name}". See "reelseek collections list".`);
  return found;
}

function itemAt({ name, items }: Collection, number: number): CollectionItem {
  const item = items[number - 1];
  if (!item)
    throw new ReelseekError(
      'not-found',
      `"${name}" has ${counted(items.length, 'moment')}, so there is no number ${number}.`,
    );
  return item;
}

/** Adds to a collection, which is made if it is new. */
export async function collect(engine: Engine, name: string, moments: readonly Selection[]): Promise<void> {
  const { api } = engine;
  const { id } = (await findNamed(engine, name)) ?? (await api.createCollection({ name }));
  await api.addToCollection({ id, selections: moments.map(selectionOf) });
  notice(`Added ${counted(moments.length, 'moment')} to "${name}".`);
}

function shown(collection: Collection): Outcome {
  const rows = collection.items.map(({ start, end, path, whyOffline }, at) => [
    String(at + 1),
    `${formatTime(start, true)}–${formatTime(end, true)}`,
    whyOffline ? `${path} (offline. ${whyOffline})` : path,
  ]);
  return { json: collection, lines: [collection.name, ...table(rows)] };
}

function withBounds(command: LibraryCommand): LibraryCommand {
  return command
    .option('--start <seconds>', 'the in point', seconds)
    .option('--end <seconds>', 'the out point', seconds);
}

export function addCollectionCommands(program: LibraryCommand): void {
  const group = program.command('collections').description('keep moments in named, ordered lists, and export them');

  group
    .command('list', { isDefault: true })
    .description('show the collections')
    .reads(async ({ api }) => {
      const collections = await api.listCollections();
      const rows = collections.map(({ name, items }) => [counted(items.length, 'moment'), name]);
      return {
        json: { collections },
        lines: rows.length > 0 ? table(rows) : ['No collections. Start one with "reelseek search … --collect NAME".'],
      };
    });

  withExportOptions(group.command('show <name>').description('show a collection’s moments, or export them')).reads(
    async (engine, name: string, options: ExportOptions) => {
      const collection = await named(engine, name);
      return shown({ ...collection, ...(await exportMoments(engine, collection.items, collection.name, options)) });
    },
  );

  withBounds(group.command('add <name> <video>').description('add a stretch of a video')).writes(
    async (engine, name: string, path: string, { start = 0, end }: Bounds) => {
      const { id, duration } = await videoAt(engine, path);
      await collect(engine, name, [{ videoId: id, start, end: Math.min(end ?? Infinity, duration ?? 0), time: start }]);
      return shown(await named(engine, name));
    },
  );

  withBounds(
    group
      .command('trim <name>')
      .argument('<number>', 'the moment', itemNumber)
      .description('move a moment’s in or out point'),
  ).writes(async (engine, name: string, number: number, bounds: Bounds) => {
    const item = itemAt(await named(engine, name), number);
    const { start = item.start, end = item.end } = bounds;
    await engine.api.trimCollectionItem({
      id: item.id,
      selection: { videoId: item.videoId, start, end, time: Math.max(start, Math.min(end, item.time)) },
    });
    return shown(await named(engine, name));
  });

  group
    .command('move <name>')
    .argument('<number>', 'the moment', itemNumber)
    .argument('<to>', 'its new number', itemNumber)
    .description('reorder a moment')
    .writes(async (engine, name: string, number: number, to: number) => {
      await engine.api.moveCollectionItem({ id: itemAt(await named(engine, name), number).id, position: to - 1 });
      return shown(await named(engine, name));
    });

  group
    .command('drop <name>')
    .argument('<number>', 'the moment', itemNumber)
    .description('take a moment out')
    .writes(async (engine, name: string, number: number) => {
      await engine.api.removeCollectionItem({ id: itemAt(await named(engine, name), number).id });
      return shown(await named(engine, name));
    });

  group
    .command('rename <name> <new-name>')
    .description('rename a collection')
    .writes(async (engine, name: string, to: string) => {
      await engine.api.renameCollection({ id: (await named(engine, name)).id, name: to });
      return shown(await named(engine, to));
    });

  group
    .command('delete <name>')
    .description('delete a collection; the footage is not touched')
    .writes(async (engine, name: string) => {
      await engine.api.deleteCollection({ id: (await named(engine, name)).id });
      return { json: { deleted: name }, lines: [`Deleted "${name}".`] };
    });
}
