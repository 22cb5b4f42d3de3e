// What lets large changes be made in short transactions, with the library whole between any two.
export const SLICE_TABLES = `
  -- A change counts from when it is "decided". Its steps are deleted as they are done.
  create table changes (id integer primary key autoincrement, kind text not null, decided integer not null) strict;
  create table change_steps (
    id integer primary key,
    change_id integer not null references changes on delete cascade,
    items text not null
  ) strict;
  create index steps_by_change on change_steps (change_id);

  -- Compaction fills in next_row bit by bit, and then swaps its name with first_row.
  alter table spans add column next_row integer not null default 0;
  create index spans_by_next_row on spans (store_id, next_row, count);

  -- A retired store is no longer used, and waits for its spans to be deleted.
  alter table stores add column retired integer not null default 0;

  create index facts_by_place on facts (place_id);
  create index items_in_order on collection_items (collection_id, position);`;
