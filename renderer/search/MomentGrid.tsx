import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Moment, SearchResult } from '../../core/engine/contract/search.ts';
import { nameOf } from '../app/text.ts';
import { useFavourites } from '../favourites/favourites.ts';
import { useScrollMemory } from '../navigation/use-scroll-memory.ts';
import { useRemembered } from '../navigation/visit.ts';
import { play } from '../player/player-store.ts';
import type { Action } from '../selection/action.ts';
import { BAR_ROOM } from '../selection/ActionBar.tsx';
import { footageActions } from '../selection/footage-actions.tsx';
import { PickArea } from '../selection/PickArea.tsx';
import { usePicking } from '../selection/use-picking.ts';
import { Button } from '../ui/controls.tsx';
import { hasEvidence } from './EvidenceLines.tsx';
import { fitCards, type GridRow, moveInGrid, rowOf, rowsOf } from './grid-rows.ts';
import { canBeMarked, toggleMark } from './marks.ts';
import { MomentCard } from './MomentCard.tsx';
import { focusSearch, rememberSearch, searchInVideo } from './search-store.ts';
import { type Card, sectionsOf } from './sections.ts';
import type { Results } from './use-results.ts';

/** In pixels. search.css has the same gap, heading and evidence. */
const CARD = { narrowest: 232, gap: 18, caption: 68, heading: 44, evidence: 40 };

interface Props {
  results: Results & { result: SearchResult };
  grouped: boolean;
}

/** The same frame can be found both in the picture and in what is said. */
const keyOf = ({ videoId, time, evidence }: Moment): string => `${videoId} ${time} ${evidence[0]?.track}`;

function Heading({
  heading,
  moment,
  onShowAll,
}: {
  heading: NonNullable<GridRow['heading']>;
  moment: Moment;
  onShowAll: () => void;
}): ReactElement {
  return (
    <div className="row group-heading">
      <h2 className="clip">{heading.title}</h2>
      <span className="muted grow">{heading.detail}</span>
      {heading.action === 'only-this-video' && (
        <Button look="quiet" onPress={() => searchInVideo(moment.videoId, nameOf(moment.path))}>
          Only this video
        </Button>
      )}
      {heading.action === 'show-all' && (
        <Button look="quiet" onPress={onShowAll}>
          Show all
        </Button>
      )}
    </div>
  );
}

export function MomentGrid({ results, grouped }: Props): ReactElement {
  const { result, query, isWaiting, loadMore } = results;
  const scroller = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(false);
  const [width, setWidth] = useState(0);
  const [chosen, setChosen] = useRemembered('current', 0);
  const [opened, setOpened] = useRemembered<string[]>('open stacks', []);
  const [showsAll, setShowsAll] = useRemembered('shows all', false);
  const { columns, height: cardHeight } = fitCards(width, CARD);
  const sections = sectionsOf(result, { grouped, opened: new Set(opened), alsoShown: showsAll ? Infinity : columns });
  const cards = sections.flatMap((section) => section.cards);
  const moments = cards.map(({ moment }) => moment);
  const current = Math.min(chosen, cards.length - 1);
  const picking = usePicking(moments.map(keyOf));
  const favourites = useFavourites();
  const rows = rowsOf(sections, columns);
  const heightOf = (row: number): number => {
    const { first, end, heading } = rows[row] ?? {};
    return (
      cardHeight + (heading ? CARD.heading : 0) + (moments.slice(first, end).some(hasEvidence) ? CARD.evidence : 0)
    );
  };
  const virtual = useVirtualizer({
    count: width > 0 ? rows.length : 0,
    getScrollElement: () => scroller.current,
    estimateSize: heightOf,
    // Sizes are remembered by key, so a row's key changes with its size.
    getItemKey: (row) => `${row} ${heightOf(row)}`,
    overscan: 2,
    scrollPaddingEnd: BAR_ROOM,
  });
  const visible = virtual.getVirtualItems();
  const inView = visible.some(({ index }) => rows[index]!.first <= current && current < rows[index]!.end);
  const reachable = inView ? current : rows[virtual.range?.startIndex ?? 0]?.first;

  useScrollMemory(scroller, results.key + grouped);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry!.contentRect.width));
    // The scroll bar lies in the page's margin, so that the cards line up with the search box whatever its width.
    observer.observe(scroller.current!.closest('.page')!);
    return () => observer.disconnect();
  }, []);

  // The card may not be drawn until the scroll has happened, so this is tried after every render.
  useEffect(() => {
    const card = wantsFocus.current ? scroller.current?.querySelector<HTMLElement>(`[data-index="${current}"]`) : null;
    card?.focus();
    if (card) wantsFocus.current = false;
  });

  function open(index: number): void {
    rememberSearch();
    play(moments, index, query);
  }

  const actionsFor = (indexes: readonly number[]): Action[] =>
    footageActions({ moments: indexes.map((at) => moments[at]!), title: query.text || 'Moments', query }, favourites);

  function toggleStack({ stack }: Card): void {
    if (!stack) return;
    setChosen(cards.findIndex((card) => card.stack?.key === stack.key));
    setOpened(stack.isOpen ? opened.filter((key) => key !== stack.key) : [...opened, stack.key]);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.target as HTMLElement).dataset.index || event.ctrlKey || event.metaKey || event.altKey) return;
    const moment = moments[current]!;
    const letter = event.key.toLowerCase();
    if ((letter === 'r' || letter === 'w') && canBeMarked(moment))
      return toggleMark(moment, letter === 'r' ? 'right' : 'wrong');
    if (letter === 's' && cards[current]!.stack) {
      wantsFocus.current = true;
      return toggleStack(cards[current]!);
    }
    const next = moveInGrid(rows, current, event.key);
    if (next === undefined) return;
    event.preventDefault();
    if (next < 0) return focusSearch();
    wantsFocus.current = next !== current;
    setChosen(next);
    virtual.scrollToIndex(rowOf(rows, next));
  }

  return (
    <PickArea picking={picking} noun={['moment']} actionsFor={actionsFor} isDisabled={isWaiting}>
      {/* oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- it only hears the keys of the buttons inside it */}
      <div className="moments pick-scroller" ref={scroller} inert={isWaiting} onKeyDown={onKeyDown}>
        <section aria-label="Results" style={{ width, height: virtual.getTotalSize() }}>
          {visible.map(({ index: row, start }) => {
            const { first, end, heading } = rows[row]!;
            return (
              <div
                key={row}
                className="moment-row"
                style={{ top: start, gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
              >
                {heading && <Heading heading={heading} moment={moments[first]!} onShowAll={() => setShowsAll(true)} />}
                {cards.slice(first, end).map((card, column) => {
                  const index = first + column;
                  return (
                    <MomentCard
                      key={column}
                      card={card}
                      index={index}
                      isCurrent={index === reachable}
                      isPicked={picking.has(keyOf(card.moment))}
                      isFavourite={favourites.has(card.moment.videoId)}
                      onOpen={() => open(index)}
                      onToggleStack={() => toggleStack(card)}
                      onFocus={() => setChosen(index)}
                    />
                  );
                })}
              </div>
            );
          })}
        </section>
        {loadMore && (
          <div className="load-more">
            <Button onPress={loadMore}>Load more</Button>
          </div>
        )}
      </div>
    </PickArea>
  );
}
