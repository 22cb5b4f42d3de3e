// The videos that a person has marked as favourites.
export const FAVOURITE_TABLES = `
  create table favourites (video_id integer primary key references videos on delete cascade) strict;
  insert into user_tables values ('favourites');`;
