// People: who is there, by their faces.
import { planSpans } from '../../media/sampling.ts';
import type { IndexedTrack } from '../track.ts';
import type { Appearance } from './appearance.ts';
import { handOverMarks } from './corrections.ts';
import { countFaces, findPerson, knownNames } from './find.ts';
import { groupFaces } from './grouping.ts';
import { bytesOf, markAt } from './groups.ts';

export const peopleTrack: IndexedTrack<Appearance[]> = {
  personal: true,
  cost: 1.5,
  plan: (video) => planSpans(video, 1),
  open: async () => (await import('./reader.ts')).openReader(),

  store(database, { id: spanId, videoId }, appearances) {
    const sql = `insert into faces (span_id, video_id, start_time, last_time, end_time, time, x, y, pixels, clarity)
      values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;
    for (const { start, last, end, time, x, y, pixels, clarity, vector, portrait } of appearances) {
      const isForgotten = markAt(database, { videoId, start, end, time, x, y })?.personId === null;
      if (isForgotten) continue;
      const id = database.insert(sql, spanId, videoId, start, last, end, time, x, y, pixels, clarity);
      database.run('insert into face_looks values (?, ?, ?)', id, bytesOf(vector), portrait);
    }
  },

  find: findPerson,
  count: countFaces,
  names: knownNames,
  handOver: handOverMarks,
  settle: groupFaces,
  erase: (database) => database.exec('delete from face_marks; delete from people'),
};
