import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import type { Moment } from '../../core/engine/contract/search.ts';
import { nameOf } from '../app/text.ts';
import { Button } from '../ui/controls.tsx';
import { moveInGrid, rowsOf } from './grid-rows.ts';
import { MomentCard } from './MomentCard.tsx';
import { focusSearch, searchInVideo, searchLikeFrame } from './search-store.ts';

/** In pixels. search.css has the same gap and heading. */
const CARD = { narrowest: 232, gap: 18, caption: 68, heading: 44 };

interface Props {
  moments: Moment[];
  grouped: boolean;
  onOpen: (index: number) => void;
  loadMore: (() => void) | null;
}

export function MomentGrid({ moments, grouped, onOpen, loadMore }: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(false);
  const [width, setWidth] = useState(0);
  const [chosen, setChosen] = useState(0);
  const current = Math.min(chosen, moments.length - 1);
  const columns = Math.max(1, Math.floor((width + CARD.gap) / (CARD.narrowest + CARD.gap)));
  const cardHeight = Math.round((((width + CARD.gap) / columns - CARD.gap) * 9) / 16) + CARD.caption;
  const rows = rowsOf(moments, columns, grouped);
  const heightOf = (row: number): number => cardHeight + (rows[row]?.groupSize ? CARD.heading : 0);
  const virtual = useVirtualizer({
    count: width > 0 ? rows.length : 0,
    getScrollElement: () => scroller.current,
    estimateSize: heightOf,
    // Sizes are remembered by key, so a row's key changes with its size.
    getItemKey: (row) => `${row} ${heightOf(row)}`,
    overscan: 2,
  });
  const visible = virtual.getVirtualItems();
  const inView = visible.some(({ index }) => rows[index]!.first <= current && current < rows[index]!.end);
  const reachable = inView ? current : rows[virtual.range?.startIndex ?? 0]?.first;

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry!.contentRect.width));
    // The scroll bar lies in the page's margin, so that the cards line up with the search box whatever its width.
    observer.observe(scroller.current!.parentElement!);
    return () => observer.disconnect();
  }, []);

  // The card may not be drawn until the scroll has happened, so this is tried after every render.
  useEffect(() => {
    const card = wantsFocus.current ? scroller.current?.querySelector<HTMLElement>(`[data-index="${current}"]`) : null;
    card?.focus();
    if (card) wantsFocus.current = false;
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.target as HTMLElement).dataset.index || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.toLowerCase() === 'm') return searchLikeFrame(moments[current]!.videoId, moments[current]!.time);
    const next = moveInGrid(rows, current, event.key);
    if (next === undefined) return;
    event.preventDefault();
    if (next < 0) return focusSearch();
    wantsFocus.current = next !== current;
    setChosen(next);
    virtual.scrollToIndex(rows.findIndex(({ end }) => next < end));
  }

  return (
    // oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- it only hears the keys of the buttons inside it
    <div className="moments" ref={scroller} onKeyDown={onKeyDown}>
      <section aria-label="Results" style={{ width, height: virtual.getTotalSize() }}>
        {visible.map(({ index: row, start }) => {
          const { first, end, groupSize } = rows[row]!;
          const { videoId, path } = moments[first]!;
          return (
            <div
              key={row}
              className="moment-row"
              style={{ top: start, gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
            >
              {groupSize && (
                <div className="row group-heading">
                  <h2 className="clip">{nameOf(path)}</h2>
                  <span className="muted grow">{counted(groupSize, 'moment')}</span>
                  <Button look="quiet" onPress={() => searchInVideo(videoId, nameOf(path))}>
                    Only this video
                  </Button>
                </div>
              )}
              {moments.slice(first, end).map((moment, column) => {
                const index = first + column;
                return (
                  <MomentCard
                    key={column}
                    moment={moment}
                    index={index}
                    isCurrent={index === reachable}
                    onOpen={() => onOpen(index)}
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
  );
}
