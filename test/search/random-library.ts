// A large library whose every shot is known, written straight into the catalogue and the vector log.
import { mkdirSync } from 'node:fs';
import fc from 'fast-check';
import { openEngine } from '../../core/engine/engine.ts';
import { Library } from '../../core/library/library.ts';
import { addSpan } from '../../core/library/spans.ts';
import { addTrackSpan, updateTrackProgress } from '../../core/library/tracks.ts';
import { toFloat16 } from '../../core/library/vector-log.ts';
import { TRACKS } from '../../core/tracks/registry.ts';
import { model, newPlaces } from '../support/engine.ts';

/** Everything in a shot lasts for its first seconds. The black that follows is too long for anything to reach across. */
export const SHOT = { lasts: 4, every: 12 };
/** As the colour model sees them. The cosine of `dull red` with red is 0.85. */
const COLOURS = {
  red: [1, -1, -1],
  'dull red': [1, -1, -1, 1.0735],
  green: [-1, 1, -1],
  blue: [-1, -1, 1],
  black: [-1, -1, -1],
};

const weighted = (...choices) =>
  fc.oneof(...choices.map(([weight, value]) => ({ weight, arbitrary: fc.constant(value) })));
const shot = fc.record({
  colour: weighted([30, 'red'], [30, 'dull red'], [1, 'green'], [39, 'blue']),
  said: weighted([70, 'Thank you'], [1, 'Thank you grandma'], [1, 'Grandma'], [10, 'Thanks you'], [18, 'Look here']),
  written: weighted([65, 'STATION'], [1, 'STATION HOTEL'], [10, 'STATIOM'], [24, 'OPEN']),
  person: weighted([50, 'Anna'], [1, 'Ben'], [49, null]),
});

function vectorsOf(colours, dimension) {
  const vectors = new Float32Array(colours.length * dimension);
  colours.forEach((colour, row) =>
    vectors.set(
      COLOURS[colour].map((x) => x / Math.hypot(...COLOURS[colour])),
      row * dimension,
    ),
  );
  return toFloat16(vectors);
}

function addVideo(library, { videoId, shots, width }) {
  const { database, active: store } = library;
  const end = shots.length * SHOT.every;
  const video = `insert into videos (id, fingerprint, size, path, online, shot_at, duration, width, height)
    values (?1, ?1, 1, ?1, 0, ?1, ?2, ?3, 100)`;
  database.run(video, videoId, end, width);
  database.run('insert into progress (store_id, video_id, total) values (?, ?, 1)', store.id, videoId);
  const colours = shots.flatMap(({ colour }) => [colour, 'black']);
  library.logOf(store).write(store.rows, vectorsOf(colours, store.dimension));
  const times = Float64Array.from(shots.flatMap(({ start, end }) => [start, end]));
  addSpan(database, store, { videoId, spanNumber: 0, firstRow: store.rows, times, end });

  const spanOf = (track) => {
    updateTrackProgress(database, track, videoId, { total: 1 });
    return { id: addTrackSpan(database, track, videoId, 0), videoId };
  };
  const linesOf = (field) => shots.map(({ start, end, [field]: text }) => ({ start, end, text, sure: false }));
  const source = { name: 'a.srt', kind: 'file', language: null, rank: 0, lines: linesOf('said') };
  TRACKS.speech.store(database, spanOf('speech'), { sources: [source], notes: [] });
  TRACKS.text.store(database, spanOf('text'), linesOf('written'));
  const face = `insert into faces (span_id, video_id, group_id, start_time, last_time, end_time, time, x, y, pixels, clarity)
    select ?1, ?2, id, ?3, ?3, ?4, ?3, 0, 0, 100, 1 from people where name = ?5`;
  const { id } = spanOf('people');
  for (const { start, end, person } of shots) database.run(face, id, videoId, start, end, person);
}

export async function randomLibrary(seed, videoCount, shotCount) {
  const drawn = fc.sample(fc.noBias(shot), { seed, numRuns: videoCount * shotCount });
  const videos = Array.from({ length: videoCount }, (_, at) => ({
    videoId: at + 1,
    width: at % 5 === 0 ? 50 : 200,
    shots: drawn
      .slice(at * shotCount, (at + 1) * shotCount)
      .map((one, index) => ({ ...one, start: index * SHOT.every, end: index * SHOT.every + SHOT.lasts })),
  }));
  const { footage, library: folder } = newPlaces();
  mkdirSync(footage);
  const engine = await openEngine({ library: folder, model });
  await engine.api.index({ paths: [footage] });
  await engine.close();

  const library = new Library(folder, 'write', 'a test');
  library.database.transaction(() => {
    library.database.exec(`insert into people (id, name) values (1, 'Anna'), (2, 'Ben');
      insert into face_groups (id, person_id, size) values (1, 1, 0), (2, 2, 0)`);
    for (const video of videos) addVideo(library, video);
    library.database.exec('update face_groups set size = (select count(*) from faces where group_id = face_groups.id)');
  });
  await library.close();
  return { folder, videos };
}
