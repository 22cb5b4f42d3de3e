// What programs of the first release rely on, and a record of shapes cannot show.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS, StreamIndex, summarise } from '../../core/index/index.ts';
import { namesFound, newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';

test('a saved search lists its days as instants too, which change nothing when they are passed back', async () => {
  const { footage, library } = newPlaces();
  // It is 2020 on Kiritimati, which is ahead of every other time zone.
  const shot = ['-metadata', 'location=+01.8700-157.4300/', '-metadata', 'creation_time=2019-12-31T10:30:00Z'];
  sceneVideo(join(footage, 'red.mov'), 'red 2', { output: shot });
  const engine = await open(library);
  const { api } = engine;
  await api.index({ paths: [footage] });

  const days = { fromDay: '2020-01-01', toDay: '2030-12-31' };
  const instants = { shotFrom: new Date(2020, 0, 1).getTime(), shotBefore: new Date(2031, 0, 1).getTime() };
  await api.rememberSearch({ text: 'red', filters: days, saved: true });
  const [{ filters }] = await api.listSearches();
  expect(filters).toEqual({ ...days, ...instants });
  expect(await namesFound(engine, 'red', { filters })).toEqual(['red.mov']);
  await api.rememberSearch({ text: 'red', filters });
  expect(await api.listSearches()).toMatchObject([{ saved: true }]);

  const own = { fromDay: '2020-01-01', shotFrom: Date.UTC(2021, 0) };
  await api.rememberSearch({ text: 'blue', filters: own });
  expect((await api.listSearches())[0].filters).toEqual(own);
  expect(await namesFound(engine, 'red', { filters: own })).toEqual([]);
});

test('the index takes the first release’s settings, and summarises its traces', async () => {
  const { beamShare: _share, followWithin: _follow, rideWithin: _ride, ...settings } = DEFAULT_SETTINGS;
  const index = await StreamIndex.create({ dimension: 2, capacity: 4, settings });
  const { trace } = index.insert(Float32Array.of(1, 0, 1, 0.1, 1, 0.2));
  await index.close();
  const { beam: _beam, followed: _followed, ...earlier } = trace;
  expect(summarise([earlier])).toEqual({ ...summarise([trace]), followRate: 0 });
});
