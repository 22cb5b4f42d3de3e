// Videos that are one recording in different files, and what finds them. All of it can be worked out again.
export const DUPLICATE_TABLES = `
  -- "luma" is null for a video whose first picture could not be read.
  create table sketches (video_id integer primary key references videos on delete cascade, luma blob) strict;
  -- Each sketch as a point: the video's length, and four numbers for the layout of its picture.
  create virtual table sketch_index using rtree (id, shortest, longest, a0, a1, b0, b1, c0, c1, d0, d1);
  create trigger sketch_deleted after delete on sketches begin
    delete from sketch_index where id = old.video_id;
  end;

  -- The pairs that have yet to be compared.
  create table look_alikes (
    id integer primary key autoincrement,
    video_id integer not null references videos on delete cascade,
    other_id integer not null references videos on delete cascade,
    quarters integer not null
  ) strict;
  create index look_alikes_by_video on look_alikes (video_id);
  create index look_alikes_by_other on look_alikes (other_id);

  -- The lowest "rank" in a group is its best. A group that has lost a video is "stale" until its facts are shared anew.
  create table duplicates (
    video_id integer primary key references videos on delete cascade,
    group_id integer not null,
    rank integer not null default 0,
    borrows_place integer not null default 0,
    stale integer not null default 0
  ) strict;
  create index duplicates_by_group on duplicates (group_id, rank);
  create index stale_duplicates on duplicates (group_id) where stale;
  create trigger duplicate_deleted after delete on duplicates begin
    update duplicates set stale = 1 where group_id = old.group_id;
  end;`;
