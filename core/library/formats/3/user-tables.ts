// The tables that hold what a person made or chose. A migration that creates such a table names it here too.
export const USER_TABLES = `
  create table user_tables (name text not null unique) strict;
  insert into user_tables values ('settings'), ('roots'), ('exclusions'), ('downloadable'), ('collections'),
    ('collection_items'), ('searches'), ('date_corrections'), ('people'), ('face_marks');`;
