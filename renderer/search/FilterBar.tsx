import { SlidersHorizontal, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import type { Filters } from '../../core/engine/contract/search.ts';
import { useListing } from '../app/queries.ts';
import { attempt } from '../app/store.ts';
import { formatDate, nameOf } from '../app/text.ts';
import { Button, Select, TextField } from '../ui/controls.tsx';
import { chooseFolders } from '../ui/FolderPicker.tsx';
import { setFilters, useSearch } from './search-store.ts';

const LENGTHS: Record<string, [label: string, minDuration?: number, maxDuration?: number]> = {
  any: ['Any length'],
  short: ['Under 30 seconds', undefined, 30],
  medium: ['30 seconds to 5 minutes', 30, 300],
  long: ['Over 5 minutes', 300],
};
const SHAPES = { any: 'Any shape', landscape: 'Landscape', portrait: 'Portrait', square: 'Square' };

const lengthOf = ({ minDuration, maxDuration }: Filters): string | undefined =>
  Object.keys(LENGTHS).find((name) => LENGTHS[name]![1] === minDuration && LENGTHS[name]![2] === maxDuration);

/** A date field's value as local midnight, `days` later. */
function midnightOf(value: string, days = 0): number | undefined {
  const date = new Date(`${value}T00:00`);
  return date.setDate(date.getDate() + days) || undefined;
}

const fieldValueOf = (milliseconds?: number): string =>
  milliseconds === undefined ? '' : new Date(milliseconds).toLocaleDateString('sv');

function FilterFields(): ReactElement {
  const filters = useSearch((state) => state.filters);
  const paths = [...(useListing('listFolders') ?? []).map(({ path }) => path), filters.folder ?? []].flat();
  const folders = {
    all: 'All folders',
    ...Object.fromEntries(paths.map((path) => [path, nameOf(path)])),
    other: 'Another folder…',
  };
  const chooseFolder = (key: string): void => {
    if (key === 'other')
      attempt(chooseFolders('Search in a folder').then(([folder]) => folder && setFilters({ folder })));
    else setFilters({ folder: key === 'all' ? undefined : key });
  };
  const lengths = Object.fromEntries(Object.entries(LENGTHS).map(([name, [label]]) => [name, label]));
  return (
    <Dialog className="filter-fields" aria-label="Filters">
      <Select<string> label="Folder" value={filters.folder ?? 'all'} options={folders} onChange={chooseFolder} />
      <Select
        label="Orientation"
        value={filters.orientation ?? 'any'}
        options={SHAPES}
        onChange={(key) => setFilters({ orientation: key === 'any' ? undefined : key })}
      />
      <TextField
        label="Shot from"
        type="date"
        defaultValue={fieldValueOf(filters.shotFrom)}
        onChange={(value) => setFilters({ shotFrom: midnightOf(value) })}
      />
      <TextField
        label="Shot until"
        type="date"
        defaultValue={fieldValueOf(filters.shotBefore && filters.shotBefore - 1)}
        onChange={(value) => setFilters({ shotBefore: midnightOf(value, 1) })}
      />
      <Select
        label="Video length"
        value={lengthOf(filters) ?? 'any'}
        options={lengths}
        onChange={(key) => setFilters({ minDuration: LENGTHS[key]![1], maxDuration: LENGTHS[key]![2] })}
      />
    </Dialog>
  );
}

export function FilterBar(): ReactElement {
  const { filters, videoName } = useSearch();
  const { folder, videoId, shotFrom, shotBefore, orientation } = filters;
  const length = lengthOf(filters);
  const chips: [label: string | false | undefined, cleared: Filters][] = [
    [folder && `In ${nameOf(folder)}`, { folder: undefined }],
    [videoId !== undefined && `In ${videoName ?? 'one video'}`, { videoId: undefined }],
    [shotFrom !== undefined && `From ${formatDate(shotFrom)}`, { shotFrom: undefined }],
    [shotBefore !== undefined && `Until ${formatDate(shotBefore - 1)}`, { shotBefore: undefined }],
    [
      length !== 'any' && (length ? LENGTHS[length]![0] : 'Chosen length'),
      { minDuration: undefined, maxDuration: undefined },
    ],
    [orientation && SHAPES[orientation], { orientation: undefined }],
  ];
  return (
    <>
      <DialogTrigger>
        <Button icon={SlidersHorizontal}>Filters</Button>
        <Popover className="popover" placement="bottom start" offset={6}>
          <FilterFields />
        </Popover>
      </DialogTrigger>
      {chips.map(
        ([label, cleared]) =>
          label && (
            <button
              key={label}
              className="chip"
              data-on
              aria-label={`Remove the filter: ${label}`}
              onClick={() => setFilters(cleared)}
            >
              <span className="clip">{label}</span> <X size={13} aria-hidden />
            </button>
          ),
      )}
    </>
  );
}
