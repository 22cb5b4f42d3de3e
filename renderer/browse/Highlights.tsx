// The ways in that stand above the library: this day in earlier years, and the most filmed places.
import type { ReactElement } from 'react';
import { Toolbar } from 'react-aria-components';
import { type Highlight, PLACES_CREDIT } from '../../core/engine/contract/facts.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';
import { setFilters } from '../search/search-store.ts';
import { Thumbnail } from '../ui/Thumbnail.tsx';

function Row({ title, items, note }: { title: string; items: Highlight[]; note?: string }): ReactElement | null {
  if (items.length === 0) return null;
  return (
    <section className="highlight-row">
      <div className="row">
        <h2>{title}</h2>
        <span className="clip muted">{note}</span>
      </div>
      <Toolbar className="highlight-row-items" aria-label={title}>
        {items.map(({ label, filters, cover }) => (
          <button key={label} onClick={() => setFilters(filters)}>
            <Thumbnail frame={cover} />
            <span className="clip">{label}</span>
          </button>
        ))}
      </Toolbar>
    </section>
  );
}

export function Highlights(): ReactElement {
  const { data } = useLibraryQuery(['listHighlights'], () => api.listHighlights());
  return (
    <div className="highlights">
      <Row title="On this day" items={data?.onThisDay ?? []} />
      <Row title="Places" items={data?.places ?? []} note={PLACES_CREDIT} />
    </div>
  );
}
