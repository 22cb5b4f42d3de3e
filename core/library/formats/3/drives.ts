// The drive that each file is on, and the files whose paths have since been taken by others.
export const DRIVE_TABLES = `
  create table drives (
    id integer primary key autoincrement,
    identity text not null unique,
    name text not null,
    mount_point text not null,
    seen_at integer
  ) strict;

  alter table files add column drive_id integer references drives on delete set null;
  alter table files add column created_at integer;
  create index files_by_drive on files (drive_id);

  -- "successor_id" is the video that took the path, and "relation" is null until the two are compared.
  create table former_files (
    id integer primary key autoincrement,
    path text not null,
    video_id integer not null references videos on delete cascade,
    size integer not null,
    modified_at integer not null,
    drive_id integer references drives on delete set null,
    sidecars text,
    successor_id integer references videos on delete set null,
    rewritten integer not null default 0,
    relation text check (relation in ('saved-over', 'unrelated'))
  ) strict;
  create index former_files_by_path on former_files (path);
  create index former_files_by_video on former_files (video_id);
  create index former_files_by_successor on former_files (successor_id);

  create view known_files as
    select path, video_id, size, modified_at, online, drive_id, null as former_id from files
    union all
    select path, video_id, size, modified_at, 0, drive_id, id from former_files;`;
