// The recordings that are in more than one file, be those identical or made from one another.
import type { DuplicateFile, DuplicateList, DuplicateQuery } from '../engine/contract/duplicates.ts';
import type { Database } from '../library/database.ts';
import { groupOf } from '../library/metadata/duplicate-groups.ts';
import { videosContaining } from '../library/metadata/file-names.ts';
import { among } from '../library/metadata/video-filters.ts';
import { countUncompared } from './look-alikes.ts';

/** Each video that has copies, with the best video of its recording. */
const WITH_COPIES = `(
  select video_id as id, first_value(video_id) over (partition by group_id order by rank) as best from duplicates
    where group_id in (select group_id from duplicates group by 1 having count(*) > 1)
  union all
  select video_id, video_id from files where online and video_id not in (select video_id from duplicates)
    group by 1 having count(*) > 1
)`;

/** Those that are online, or else the one that it was last in. */
function filesOfVideo(database: Database, videoId: number): DuplicateFile[] {
  const sql = `select id as videoId, coalesce(files.path, videos.path) as path, videos.size as bytes, width, height, duration,
      files.path is null as offline
    from videos left join files on video_id = id and files.online where id = ? order by files.path != videos.path, files.path`;
  return database
    .all<Omit<DuplicateFile, 'offline'> & { offline: number }>(sql, videoId)
    .map((file) => ({ ...file, offline: file.offline === 1 }));
}

/** The files of a video's recording, the best first. */
export function filesOfRecording(database: Database, videoId: number): DuplicateFile[] {
  const group = groupOf(database, videoId);
  const members = 'select video_id from duplicates where group_id = ? order by rank';
  return (group === undefined ? [videoId] : database.column<number>(members, group)).flatMap((id) =>
    filesOfVideo(database, id),
  );
}

export function listDuplicates(
  database: Database,
  { videoId, containing, offset, limit }: DuplicateQuery,
): DuplicateList {
  const named = containing ? videosContaining(database, containing) : undefined;
  const wanted = videoId === undefined ? named : [videoId];
  const { sql, values } = wanted ? among('copies.id', wanted) : { sql: 'true', values: [] };
  const bests = database.ids(
    `select distinct best from ${WITH_COPIES} copies join videos on videos.id = best where ${sql} order by shot_at desc, best`,
    ...values,
  );
  const page = bests.slice(offset, limit === undefined ? undefined : offset + limit);
  return {
    groups: page.map((best) => ({ files: filesOfRecording(database, best) })),
    total: bests.length,
    ...countUncompared(database),
  };
}
