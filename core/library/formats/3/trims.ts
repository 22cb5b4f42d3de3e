// The in and out points that a person gave a moment, by the stretch that the moment was found with.
export const TRIM_TABLES = `
  create table trims (
    video_id integer not null references videos on delete cascade,
    found_start real not null,
    found_end real not null,
    start_time real not null,
    end_time real not null,
    primary key (video_id, found_start, found_end)
  ) strict;
  insert into user_tables values ('trims');`;
