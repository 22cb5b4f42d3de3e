// A person's own words on a stretch of a video. One on a whole video has no times, and "key" is the text, folded.
export const NOTE_TABLES = `
  create table notes (
    id integer primary key autoincrement,
    video_id integer not null references videos on delete cascade,
    start_time real,
    end_time real,
    text text not null,
    key text not null
  ) strict;
  create index notes_by_video on notes (video_id);
  insert into user_tables values ('notes');`;
