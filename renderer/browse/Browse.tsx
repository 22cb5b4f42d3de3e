// The first screen: the library by date. With filters, it lists the videos that pass them.
import './browse.css';
import { Hourglass, SearchX, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Filters } from '../../core/engine/contract/filters.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';
import { useSearch } from '../search/search-store.ts';
import { Suggestions } from '../search/Suggestions.tsx';
import { Button } from '../ui/controls.tsx';
import { Empty } from '../ui/layout.tsx';
import { Highlights } from './Highlights.tsx';
import { MonthGrid } from './MonthGrid.tsx';

export function Browse({ filters }: { filters: Filters }): ReactElement | null {
  const { data, error } = useLibraryQuery(['listMonths', filters], async () => ({
    filters,
    months: await api.listMonths({ filters, fold: true }),
  }));
  if (error)
    return (
      <Empty icon={TriangleAlert} title="The videos could not be listed">
        <p>{error.message}</p>
      </Empty>
    );
  if (!data) return null;
  const isFiltered = Object.keys(data.filters).length > 0;
  const count = data.months.reduce((sum, { videoIds }) => sum + videoIds.length, 0);
  if (count === 0 && !isFiltered) return <Empty icon={Hourglass} title="Your videos will appear here" />;
  if (count === 0)
    return (
      <Empty icon={SearchX} title="No video passes these filters">
        <Button onPress={() => useSearch.setState({ text: '', filters: {} })}>Clear the filters</Button>
      </Empty>
    );
  return (
    <MonthGrid key={JSON.stringify(data.filters)} months={data.months}>
      {isFiltered ? (
        <output className="muted">{counted(count, 'video')}. Add words to find moments in them.</output>
      ) : (
        <>
          <Suggestions />
          <Highlights />
        </>
      )}
    </MonthGrid>
  );
}
