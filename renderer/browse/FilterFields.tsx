// The filters, each with what the library has to choose from.
import { type ReactElement, useState } from 'react';
import { type Choice, PLACES_CREDIT } from '../../core/engine/contract/facts.ts';
import { daySchema, type Filters } from '../../core/engine/contract/filters.ts';
import { api } from '../app/bridge.ts';
import { useLibraryQuery } from '../app/queries.ts';
import { attempt } from '../app/store.ts';
import { setFilters, useSearch } from '../search/search-store.ts';
import { Select, TextField } from '../ui/controls.tsx';
import { chooseFolders } from '../ui/FolderPicker.tsx';
import { chipsOf, cleared, FIELDS, type Field } from './filter-chips.ts';
import { useUnderstood } from './use-understood.ts';

interface FacetProps {
  label: string;
  any: string;
  field: Field;
  choices: Choice[] | undefined;
}

function chooseAnotherFolder(): void {
  attempt(chooseFolders('Search in a folder').then(([folder]) => folder && setFilters({ folder })));
}

function Facet({ label, any, field, choices = [] }: FacetProps): ReactElement {
  const filters = useSearch((state) => state.filters);
  const all = useUnderstood().filters;
  const names: readonly (keyof Filters)[] = FIELDS[field];
  const chosen = choices.findIndex((choice) => names.every((name) => choice.filters[name] === filters[name]));
  // What was typed is undone by its chip, and no choice here could widen it.
  if (names.some((name) => all[name] !== filters[name]))
    return <Select label={label} value="typed" options={{ typed: 'As typed' }} onChange={() => {}} />;
  // What is set may be none of the choices, as a stretch of days is none of the years.
  const own = chosen < 0 ? chipsOf(filters).find((chip) => chip.field === field) : undefined;
  const options: Record<string, string> = {
    any,
    ...(own && { own: own.label }),
    ...Object.fromEntries(
      choices.map((choice, at) => [`#${at}`, `${choice.label} (${choice.count.toLocaleString('en')})`]),
    ),
    ...(field === 'folder' && { another: 'Another folder…' }),
  };
  const choose = (key: string): void => {
    if (key === 'another') chooseAnotherFolder();
    else if (key !== 'own') setFilters({ ...cleared(field), ...choices[Number(key.slice(1))]?.filters });
  };
  return (
    <Select
      label={label}
      value={chosen >= 0 ? `#${chosen}` : own ? 'own' : 'any'}
      options={options}
      onChange={choose}
    />
  );
}

function DayField({ label, name }: { label: string; name: 'fromDay' | 'toDay' }): ReactElement {
  const day = useSearch((state) => state.filters[name]);
  const [draft, setDraft] = useState<string | null>(null);
  const onChange = (value: string): void => {
    setDraft(value);
    setFilters({ [name]: daySchema.safeParse(value).data });
  };
  return (
    <TextField label={label} type="date" value={draft ?? day ?? ''} onChange={onChange} onBlur={() => setDraft(null)} />
  );
}

export function FilterFields(): ReactElement {
  const { filters } = useUnderstood();
  const { data } = useLibraryQuery(['listFacets', filters], () => api.listFacets({ filters, fold: true }));
  return (
    <>
      <Facet label="Year" any="Any year" field="days" choices={data?.years} />
      <Facet label="Place" any="Anywhere" field="place" choices={data?.places} />
      <DayField label="Shot from" name="fromDay" />
      <DayField label="Shot until" name="toDay" />
      <Facet label="Folder" any="All folders" field="folder" choices={data?.folders} />
      <Facet label="Camera" any="Any camera" field="camera" choices={data?.cameras} />
      <Facet label="Orientation" any="Any shape" field="orientation" choices={data?.orientations} />
      <Facet label="Video length" any="Any length" field="length" choices={data?.lengths} />
      <p className="muted small credit">{PLACES_CREDIT}</p>
    </>
  );
}
