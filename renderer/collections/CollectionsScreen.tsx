import './collections.css';
import { ArrowDown, ArrowUp, CircleMinus, Download, Layers, Pencil, Play, Trash2, X } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import type { Collection } from '../../core/engine/contract/collections.ts';
import { counted, formatDuration, formatTime } from '../../core/engine/contract/format.ts';
import { useListing } from '../app/queries.ts';
import { attempt, show, useApp } from '../app/store.ts';
import { nameOf } from '../app/text.ts';
import { exportSelections } from '../export/ExportDialog.tsx';
import { FavouriteMark } from '../favourites/FavouriteMark.tsx';
import { useFavourites } from '../favourites/favourites.ts';
import { useScrollMemory } from '../navigation/use-scroll-memory.ts';
import { play, playInTurn } from '../player/player-store.ts';
import { focusSearch } from '../search/search-store.ts';
import type { Action } from '../selection/action.ts';
import { footageActions } from '../selection/footage-actions.tsx';
import { PickArea } from '../selection/PickArea.tsx';
import { Tick } from '../selection/Tick.tsx';
import { type Picking, usePicking } from '../selection/use-picking.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { Empty, ScreenHeader } from '../ui/layout.tsx';
import { Thumbnail } from '../ui/Thumbnail.tsx';
import { deleteCollection, renameCollection, takeOut } from './edits.ts';
import { useReordering } from './use-reordering.ts';

const summaryOf = ({ items }: Collection): string =>
  `${counted(items.length, 'moment')} · ${formatDuration(items.reduce((sum, { start, end }) => sum + end - start, 0))}`;

interface ItemsProps {
  collection: Collection;
  picking: Picking;
  favourites: ReadonlySet<number>;
}

function Items({ collection, picking, favourites }: ItemsProps): ReactElement {
  const { name, items } = collection;
  const scroller = useRef<HTMLOListElement>(null);
  useScrollMemory(scroller, `collection ${collection.id}`);
  const { move, rowProps } = useReordering(collection);
  return (
    <section className="card collection" aria-label={name}>
      <header className="row">
        <div className="grow">
          <h2 className="clip">{name}</h2>
          <p className="muted small">{summaryOf(collection)}</p>
        </div>
        <IconButton icon={Pencil} label="Rename the collection" onPress={() => attempt(renameCollection(collection))} />
        <IconButton icon={Trash2} label="Delete the collection" onPress={() => attempt(deleteCollection(collection))} />
        <Button icon={Play} isDisabled={items.length === 0} onPress={() => playInTurn(items)}>
          Play all
        </Button>
        <Button
          icon={Download}
          look="primary"
          isDisabled={items.length === 0}
          onPress={() => exportSelections(items, name)}
        >
          Export
        </Button>
      </header>
      <ol className="pick-scroller" ref={scroller}>
        {items.map(({ id, videoId, path, start, end, time, whyOffline }, index) => (
          <li
            key={id}
            className="row"
            data-item={index}
            data-picked={picking.has(id) || undefined}
            {...rowProps(index)}
          >
            <Tick name={`number ${index + 1}`} isPicked={picking.has(id)} />
            <button className="row grow collection-item" data-index={index} onClick={() => play(items, index)}>
              <span className="muted numbers">{index + 1}</span>
              <span className="pick-frame">
                <Thumbnail frame={{ videoId, time }} exact />
                {favourites.has(videoId) && <FavouriteMark />}
              </span>
              <span className="grow">
                <span className="clip strong">{nameOf(path)}</span>
                <span className="muted small numbers">{`${formatTime(start, true)} – ${formatTime(end, true)}`}</span>
                {whyOffline && <span className="clip muted small">Offline. {whyOffline}</span>}
              </span>
            </button>
            <IconButton
              icon={ArrowUp}
              label="Move up"
              keys="Alt+↑"
              isDisabled={index === 0}
              onPress={() => move(index, index - 1)}
            />
            <IconButton
              icon={ArrowDown}
              label="Move down"
              keys="Alt+↓"
              isDisabled={index === items.length - 1}
              onPress={() => move(index, index + 1)}
            />
            <IconButton
              icon={X}
              label="Take out of the collection"
              onPress={() => attempt(takeOut(collection, [items[index]!]))}
            />
          </li>
        ))}
      </ol>
    </section>
  );
}

function OpenCollection({ collection }: { collection: Collection }): ReactElement {
  const picking = usePicking(collection.items.map(({ id }) => id));
  const favourites = useFavourites();
  function actionsFor(indexes: readonly number[]): Action[] {
    const moments = indexes.map((at) => collection.items[at]!);
    return [
      ...footageActions({ moments, title: collection.name }, favourites),
      { label: 'Take out', icon: CircleMinus, chord: 'delete', run: () => takeOut(collection, moments) },
    ];
  }
  return (
    <PickArea picking={picking} noun={['moment']} actionsFor={actionsFor}>
      <Items collection={collection} picking={picking} favourites={favourites} />
    </PickArea>
  );
}

export function CollectionsScreen(): ReactElement | null {
  const collections = useListing('listCollections');
  const chosenId = useApp((state) => state.openId);
  if (!collections) return null;
  const chosen = collections.find(({ id }) => id === chosenId) ?? collections.at(-1);
  return (
    <div className="page">
      <ScreenHeader
        title="Collections"
        subtitle="Drag moments into order, then export them as clips, one reel or an editor’s timeline."
      />
      {chosen ? (
        <div className="collections">
          <nav aria-label="Collections">
            {collections.map((collection) => (
              <button
                key={collection.id}
                aria-current={collection === chosen}
                onClick={() => show('collections', collection.id)}
              >
                <span className="clip strong">{collection.name}</span>
                <span className="muted small">{summaryOf(collection)}</span>
              </button>
            ))}
          </nav>
          <OpenCollection key={chosen.id} collection={chosen} />
        </div>
      ) : (
        <Empty icon={Layers} title="No collections yet">
          <p>Select some results, or open one, and press Collect.</p>
          <Button look="primary" onPress={focusSearch}>
            Find a moment
          </Button>
        </Empty>
      )}
    </div>
  );
}
