// On-screen text: signs, slides, titles and screen recordings.
import { planSpans } from '../../media/sampling.ts';
import type { IndexedTrack } from '../track.ts';
import { countText, findText } from './find.ts';
import type { Line } from './line.ts';
import { keyOf } from './match.ts';

export const textTrack: IndexedTrack<Line[]> = {
  personal: false,
  cost: 4,
  plan: (video) => planSpans(video, 1),
  open: async () => (await import('./reader.ts')).openReader(),

  store(database, span, lines) {
    const sql =
      'insert into text_lines (span_id, video_id, start_time, end_time, text, key, sure) values (?, ?, ?, ?, ?, ?, ?)';
    for (const { start, end, text, sure } of lines) {
      database.run(sql, span.id, span.videoId, start, end, text, keyOf(text), Number(sure));
    }
  },

  find: findText,
  count: countText,
};
