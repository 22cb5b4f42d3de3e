// The ways in that stand above the library: the people with names, this day in earlier years, and the most filmed places.
import type { ReactElement } from 'react';
import { Toolbar } from 'react-aria-components';
import { type Highlight, PLACES_CREDIT } from '../../core/engine/contract/facts.ts';
import type { Person } from '../../core/engine/contract/people.ts';
import { termOf } from '../../core/engine/contract/query-text.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';
import { setFilters, useSearch } from '../search/search-store.ts';
import { Thumbnail } from '../ui/Thumbnail.tsx';

interface Item {
  label: string;
  picture: ReactElement;
  choose: () => void;
}

/** The People screen has the rest. */
const PEOPLE_SHOWN = 24;

function itemOf({ label, filters, cover }: Highlight): Item {
  return { label, picture: <Thumbnail frame={cover} />, choose: () => setFilters(filters) };
}

function itemIfNamed({ name, portrait }: Person): Item[] {
  if (name === null) return [];
  const choose = (): void => useSearch.setState({ text: termOf('person', name) });
  return [{ label: name, picture: <img className="portrait" src={portrait} alt="" />, choose }];
}

function Row({ title, items = [], note }: { title: string; items?: Item[]; note?: string }): ReactElement | null {
  if (items.length === 0) return null;
  return (
    <section className="highlight-row">
      <div className="row">
        <h2>{title}</h2>
        <span className="clip muted">{note}</span>
      </div>
      <Toolbar className="highlight-row-items" aria-label={title}>
        {items.map(({ label, picture, choose }, at) => (
          <button key={at} title={label} onClick={choose}>
            {picture}
            <span className="clip">{label}</span>
          </button>
        ))}
      </Toolbar>
    </section>
  );
}

export function Highlights(): ReactElement {
  const { data } = useLibraryQuery(['listHighlights'], () => api.listHighlights({ fold: true }));
  const { data: seen } = useLibraryQuery(['people', 'first'], () =>
    api.listPeople({ hidden: false, limit: PEOPLE_SHOWN, portraits: true }),
  );
  return (
    <div className="highlights">
      <Row title="People" items={seen?.people.flatMap(itemIfNamed)} />
      <Row title="On this day" items={data?.onThisDay.map(itemOf)} />
      <Row title="Places" items={data?.places.map(itemOf)} note={PLACES_CREDIT} />
    </div>
  );
}
