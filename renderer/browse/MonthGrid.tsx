// Every video by month, of which only the rows in view are drawn.
import { useVirtualizer } from '@tanstack/react-virtual';
import { ListChecks } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, type ReactNode, useCallback, useEffect } from 'react';
import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { formatDay } from '../../core/engine/contract/days.ts';
import type { Month } from '../../core/engine/contract/facts.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { useScrollMemory } from '../navigation/use-scroll-memory.ts';
import { useRemembered } from '../navigation/visit.ts';
import { play, type Playable } from '../player/player-store.ts';
import { moveInGrid, rowOf } from '../search/grid-rows.ts';
import { focusSearch, rememberSearch } from '../search/search-store.ts';
import { BAR_ROOM } from '../selection/ActionBar.tsx';
import type { Picking } from '../selection/use-picking.ts';
import { IconButton } from '../ui/controls.tsx';
import { layOut, moveByMonth } from './layout.ts';
import { useTiles } from './use-tiles.ts';
import { type TileActions, VideoTile } from './VideoTile.tsx';
import { YearRail } from './YearRail.tsx';

interface Props {
  months: Month[];
  /** Tells this list from those with other filters. */
  listing: string;
  picking: Picking;
  favourites: ReadonlySet<number>;
  /** These stand above the first month, and scroll away with it. */
  children?: ReactNode;
}

export function MonthGrid({ months, listing, picking, favourites, children }: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const top = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(false);
  const [size, setSize] = useState({ width: 0, above: 0 });
  const [chosen, setChosen] = useRemembered('current', 0);
  const layout = useMemo(() => layOut(size.width > 0 ? months : [], size.width), [months, size.width]);
  const { rows, videoIds, columns, years } = layout;
  const current = Math.min(chosen, videoIds.length - 1);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: (row) => rows[row]!.height,
    // All rows are measured again whenever this function is a new one.
    getItemKey: useCallback((row: number) => rows[row]!.first, [rows]),
    scrollMargin: size.above,
    overscan: 2,
    scrollPaddingEnd: BAR_ROOM,
    useFlushSync: false,
  });
  const visible = virtual.getVirtualItems();
  const [first, end] = [rows[visible[0]?.index ?? 0]?.first ?? 0, rows[visible.at(-1)?.index ?? 0]?.end ?? 0];
  const tiles = useTiles(videoIds, first, end);
  const topRow = rows[virtual.range?.startIndex ?? 0];
  const reachable = first <= current && current < end ? current : topRow?.first;
  // Several years may share a row, so that of the video in focus comes first.
  const yearInView = years.findLast((year) => year.first <= (reachable ?? 0))?.year;

  useScrollMemory(scroller, listing);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) =>
      setSize({ width: entry!.contentRect.width, above: entry!.contentRect.height }),
    );
    observer.observe(top.current!);
    return () => observer.disconnect();
  }, []);

  // The tile may not be drawn until the scroll has happened, so this is tried after every render.
  useEffect(() => {
    if (!wantsFocus.current) return;
    const tile = scroller.current?.querySelector<HTMLElement>(`[data-index="${current}"]`);
    tile?.focus({ preventScroll: true });
    wantsFocus.current = !tile;
  });

  function goTo(index: number, align: 'auto' | 'start'): void {
    wantsFocus.current = true;
    setChosen(index);
    virtual.scrollToIndex(rowOf(rows, index), { align });
    if (index === current)
      scroller.current?.querySelector<HTMLElement>(`[data-index="${index}"]`)?.focus({ preventScroll: true });
  }

  function open(index: number, start: number): void {
    const list = videoIds.flatMap((id) => tiles?.get(id) ?? []);
    const at = list.findIndex(({ id }) => id === videoIds[index]);
    const whole = list.map(({ id, duration }): Playable => ({ videoId: id, start: 0, end: duration, time: 0 }));
    if (at < 0) return;
    rememberSearch();
    play(whole.with(at, { ...whole[at]!, time: start, from: start }), at);
  }

  // Tiles are drawn again only when they change, so they are given actions that never do.
  const latestOpen = useRef(open);
  useEffect(() => {
    latestOpen.current = open;
  });
  const actions = useMemo<TileActions>(
    () => ({ focus: setChosen, open: (index, time) => latestOpen.current(index, time) }),
    [setChosen],
  );

  function commandFor({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): (() => void) | undefined {
    if (ctrlKey || metaKey || altKey) return undefined;
    const byMonth = moveByMonth(layout, current, key);
    if (byMonth !== undefined) return () => goTo(byMonth, 'start');
    const next = moveInGrid(rows, current, key);
    return next === undefined ? undefined : () => (next < 0 ? focusSearch() : goTo(next, 'auto'));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const command = (event.target as HTMLElement).dataset.index ? commandFor(event) : undefined;
    if (!command) return;
    event.preventDefault();
    command();
  }

  return (
    <div className="browse">
      {/* oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- it only hears the keys of the buttons inside it */}
      <div
        className="months pick-scroller"
        data-no-rail={years.length < 2 || undefined}
        ref={scroller}
        onKeyDown={onKeyDown}
      >
        <div ref={top}>{children}</div>
        <section aria-label="Videos by date" style={{ height: virtual.getTotalSize() }}>
          {visible.map(({ index: at, start }) => {
            const row = rows[at]!;
            return (
              <div
                key={row.first}
                className="tile-row"
                style={{ top: start - size.above, gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
              >
                {row.headings.map(({ month, column, span }) => (
                  <div
                    key={month.month}
                    className="row month-heading"
                    style={{ gridColumn: `${column + 1} / span ${span}` }}
                  >
                    <h2 className="clip">{formatDay(`${month.month}-01`, 'month')}</h2>
                    {span > 1 && <span className="muted">{counted(month.videoIds.length, 'video')}</span>}
                    <IconButton
                      icon={ListChecks}
                      label="Select the month"
                      excludeFromTabOrder
                      onPress={() => picking.toggle(month.videoIds)}
                    />
                  </div>
                ))}
                {videoIds.slice(row.first, row.end).map((id, column) => (
                  <VideoTile
                    key={id}
                    tile={tiles?.get(id)}
                    index={row.first + column}
                    isCurrent={row.first + column === reachable}
                    isPicked={picking.has(id)}
                    isFavourite={favourites.has(id)}
                    actions={actions}
                  />
                ))}
              </div>
            );
          })}
        </section>
      </div>
      {years.length > 1 && <YearRail years={years} current={yearInView} onJump={(index) => goTo(index, 'start')} />}
    </div>
  );
}
