import './collections.css';
import { ArrowDown, ArrowUp, Download, Layers, Pencil, Trash2, X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Collection } from '../../core/engine/contract/collections.ts';
import { counted, formatDuration, formatTime } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { change, useListing } from '../app/queries.ts';
import { nameOf } from '../app/text.ts';
import { exportSelections } from '../export/ExportDialog.tsx';
import { play } from '../player/player-store.ts';
import { focusSearch } from '../search/search-store.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { askName, confirm } from '../ui/dialogs.tsx';
import { Empty, ScreenHeader } from '../ui/layout.tsx';
import { Thumbnail } from '../ui/Thumbnail.tsx';

const edit = (work: Promise<unknown>): void => change('listCollections', work);

const summaryOf = ({ items }: Collection): string =>
  `${counted(items.length, 'moment')} · ${formatDuration(items.reduce((sum, { start, end }) => sum + end - start, 0))}`;

async function rename({ id, name: old }: Collection): Promise<void> {
  const name = await askName('Rename collection', old);
  if (name) await api.renameCollection({ id, name });
}

async function remove({ id, name }: Collection): Promise<void> {
  if (await confirm(`Delete “${name}”?`, 'The collection goes. Its footage stays in your library.', 'Delete'))
    await api.deleteCollection({ id });
}

function Items({ collection }: { collection: Collection }): ReactElement {
  const { name, items } = collection;
  return (
    <section className="card collection" aria-label={name}>
      <header className="row">
        <div className="grow">
          <h2 className="clip">{name}</h2>
          <p className="muted small">{summaryOf(collection)}</p>
        </div>
        <IconButton icon={Pencil} label="Rename the collection" onPress={() => edit(rename(collection))} />
        <IconButton icon={Trash2} label="Delete the collection" onPress={() => edit(remove(collection))} />
        <Button
          icon={Download}
          look="primary"
          isDisabled={items.length === 0}
          onPress={() => exportSelections(items, name)}
        >
          Export
        </Button>
      </header>
      <ol>
        {items.map(({ id, videoId, path, start, end, time, whyOffline }, index) => (
          <li key={id} className="row">
            <button className="row grow collection-item" onClick={() => play(items, index)}>
              <span className="muted numbers">{index + 1}</span>
              <Thumbnail frame={{ videoId, time }} exact />
              <span className="grow">
                <span className="clip strong">{nameOf(path)}</span>
                <span className="muted small numbers">{`${formatTime(start, true)} – ${formatTime(end, true)}`}</span>
                {whyOffline && <span className="clip muted small">Offline. {whyOffline}</span>}
              </span>
            </button>
            <IconButton
              icon={ArrowUp}
              label="Move up"
              isDisabled={index === 0}
              onPress={() => edit(api.moveCollectionItem({ id, position: index - 1 }))}
            />
            <IconButton
              icon={ArrowDown}
              label="Move down"
              isDisabled={index === items.length - 1}
              onPress={() => edit(api.moveCollectionItem({ id, position: index + 1 }))}
            />
            <IconButton
              icon={X}
              label="Take out of the collection"
              onPress={() => edit(api.removeCollectionItem({ id }))}
            />
          </li>
        ))}
      </ol>
    </section>
  );
}

export function CollectionsScreen(): ReactElement | null {
  const collections = useListing('listCollections');
  const [chosenId, setChosenId] = useState<number>();
  if (!collections) return null;
  const chosen = collections.find(({ id }) => id === chosenId) ?? collections.at(-1);
  return (
    <div className="page">
      <ScreenHeader
        title="Collections"
        subtitle="Put moments in order, then export them as clips, one reel or an editor’s timeline."
      />
      {chosen ? (
        <div className="collections">
          <nav aria-label="Collections">
            {collections.map((collection) => (
              <button
                key={collection.id}
                aria-current={collection === chosen}
                onClick={() => setChosenId(collection.id)}
              >
                <span className="clip strong">{collection.name}</span>
                <span className="muted small">{summaryOf(collection)}</span>
              </button>
            ))}
          </nav>
          <Items collection={chosen} />
        </div>
      ) : (
        <Empty icon={Layers} title="No collections yet">
          <p>Open a search result, set its in and out points with I and O, and press Collect.</p>
          <Button look="primary" onPress={focusSearch}>
            Find a moment
          </Button>
        </Empty>
      )}
    </div>
  );
}
