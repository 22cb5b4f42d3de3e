// What the search screen shows before anything is typed.
import { Clock, Search, Star, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, formatDuration } from '../../core/engine/contract/format.ts';
import type { StoredSearch } from '../../core/engine/contract/search.ts';
import { api } from '../app/bridge.ts';
import { change, useListing } from '../app/queries.ts';
import { useStatus } from '../app/store.ts';
import { Empty } from '../ui/layout.tsx';
import { useSearch } from './search-store.ts';

const EXAMPLES = {
  starter: ['a dog', 'people', 'a red car', 'a bicycle -car', 'a person then a car'],
  other: ['a birthday cake', 'sunset over water', 'children playing in snow', 'beach -people', 'a dog then a car'],
};

function Stored({ search: { id, text, filters, saved } }: { search: StoredSearch }): ReactElement {
  const Icon = saved ? Star : Clock;
  return (
    <span className="chip">
      <button className="row" onClick={() => useSearch.setState({ text, filters, like: null, videoName: null })}>
        <Icon size={13} aria-hidden /> <span className="clip">{text}</span>
        {Object.keys(filters).length > 0 && <span className="muted">filtered</span>}
      </button>
      <button aria-label={`Forget ${text}`} onClick={() => change('listSearches', api.forgetSearch({ id }))}>
        <X size={13} aria-hidden />
      </button>
    </span>
  );
}

export function Suggestions(): ReactElement {
  const { library, model } = useStatus((status) => status);
  const searches = useListing('listSearches') ?? [];
  const groups = {
    Saved: searches.filter(({ saved }) => saved),
    Recent: searches.filter(({ saved }) => !saved).slice(0, 8),
  };
  return (
    <Empty
      icon={Search}
      title={`Search ${formatDuration(library.seconds)} of footage in ${counted(library.videos, 'video')}`}
    >
      <p>
        Type what you remember seeing, or drop in a picture. Put a minus before what you do not want, and “then” between
        things that follow each other.
      </p>
      <div className="chips">
        {EXAMPLES[model.id === 'starter' ? 'starter' : 'other'].map((text) => (
          <button key={text} className="chip" onClick={() => useSearch.setState({ text })}>
            {text}
          </button>
        ))}
      </div>
      {Object.entries(groups).map(
        ([title, group]) =>
          group.length > 0 && (
            <div key={title} className="chips">
              <h3 className="label">{title}</h3>
              {group.map((search) => (
                <Stored key={search.id} search={search} />
              ))}
            </div>
          ),
      )}
    </Empty>
  );
}
