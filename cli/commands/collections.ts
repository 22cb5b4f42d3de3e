import type { Command } from 'commander';
import { ReelseekError } from '../../core/base/errors.ts';
import type { Collection, CollectionItem, Selection } from '../../core/engine/contract/collections.ts';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import type { Engine } from '../../core/engine/engine.ts';
import { integerBetween, seconds } from '../arguments.ts';
import { report, videoAt, withEngine } from '../context.ts';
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

function show(command: Command, collection: Collection): void {
  const rows = collection.items.map(({ start, end, path, whyOffline }, at) => [
    String(at + 1),
    `${formatTime(start, true)}–${formatTime(end, true)}`,
    whyOffline ? `${path} (offline. ${whyOffline})` : path,
  ]);
  report(command, collection, [collection.name, ...table(rows)]);
}

/** Changes a collection, and shows it as it then is. */
function change(command: Command, name: string, work: (engine: Engine) => Promise<unknown>): Promise<void> {
  return withEngine(command, {}, async (engine) => {
    await work(engine);
    show(command, await named(engine, name));
  });
}

function withBounds(command: Command): Command {
  return command
    .option('--start <seconds>', 'the in point', seconds)
    .option('--end <seconds>', 'the out point', seconds);
}

export function addCollectionCommands(program: Command): void {
  const group = program.command('collections').description('keep moments in named, ordered lists, and export them');

  group
    .command('list', { isDefault: true })
    .description('show the collections')
    .action((_: unknown, command: Command) =>
      withEngine(command, { access: 'read' }, async ({ api }) => {
        const collections = await api.listCollections();
        const rows = collections.map(({ name, items }) => [counted(items.length, 'moment'), name]);
        report(
          command,
          { collections },
          rows.length > 0 ? table(rows) : ['No collections. Start one with "reelseek search … --collect NAME".'],
        );
      }),
    );

  withExportOptions(group.command('show <name>').description('show a collection’s moments, or export them')).action(
    (name: string, options: ExportOptions, command: Command) =>
      withEngine(command, { access: 'read' }, async (engine) => {
        const collection = await named(engine, name);
        show(command, { ...collection, ...(await exportMoments(engine, collection.items, collection.name, options)) });
      }),
  );

  withBounds(group.command('add <name> <video>').description('add a stretch of a video')).action(
    (name: string, path: string, { start = 0, end }: Bounds, command: Command) =>
      change(command, name, async (engine) => {
        const { id, duration } = await videoAt(engine, path);
        await collect(engine, name, [
          { videoId: id, start, end: Math.min(end ?? Infinity, duration ?? 0), time: start },
        ]);
      }),
  );

  withBounds(
    group
      .command('trim <name>')
      .argument('<number>', 'the moment', itemNumber)
      .description('move a moment’s in or out point'),
  ).action((name: string, number: number, bounds: Bounds, command: Command) =>
    change(command, name, async (engine) => {
      const item = itemAt(await named(engine, name), number);
      const { start = item.start, end = item.end } = bounds;
      await engine.api.trimCollectionItem({
        id: item.id,
        selection: { videoId: item.videoId, start, end, time: Math.max(start, Math.min(end, item.time)) },
      });
    }),
  );

  group
    .command('move <name>')
    .argument('<number>', 'the moment', itemNumber)
    .argument('<to>', 'its new number', itemNumber)
    .description('reorder a moment')
    .action((name: string, number: number, to: number, _: unknown, command: Command) =>
      change(command, name, async (engine) =>
        engine.api.moveCollectionItem({ id: itemAt(await named(engine, name), number).id, position: to - 1 }),
      ),
    );

  group
    .command('drop <name>')
    .argument('<number>', 'the moment', itemNumber)
    .description('take a moment out')
    .action((name: string, number: number, _: unknown, command: Command) =>
      change(command, name, async (engine) =>
        engine.api.removeCollectionItem({ id: itemAt(await named(engine, name), number).id }),
      ),
    );

  group
    .command('rename <name> <new-name>')
    .description('rename a collection')
    .action((name: string, to: string, _: unknown, command: Command) =>
      change(command, to, async (engine) =>
        engine.api.renameCollection({ id: (await named(engine, name)).id, name: to }),
      ),
    );

  group
    .command('delete <name>')
    .description('delete a collection; the footage is not touched')
    .action((name: string, _: unknown, command: Command) =>
      withEngine(command, {}, async (engine) => {
        await engine.api.deleteCollection({ id: (await named(engine, name)).id });
        report(command, { deleted: name }, [`Deleted "${name}".`]);
      }),
    );
}
