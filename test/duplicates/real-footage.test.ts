// A small version of `bench duplicates`.
import { join } from 'node:path';
import { expect } from 'vitest';
import { addWithCopies, cutEvenly } from '../../bench/duplicates/footage.ts';
import { scoreOf } from '../../bench/duplicates/measure.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { newPlaces, open } from '../support/engine.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';

const COPIED = {
  'content/sign_language.mkv': ['messenger.mp4', '12-a-second.mp4', 'turned.mp4'],
  'content/beetle.mp4': ['tiny.mp4', 'other-codec.avi'],
  'formats/iphone6_h264_portrait.mov': ['messenger.mp4', 'other-codec.avi', '25-a-second.mkv'],
  'formats/iphone13pro_livephoto.MOV': ['tiny.mp4', '12-a-second.mp4'],
};

dataTest('finds nine in ten copies of real footage, and none among a still camera’s stretches', async () => {
  const { footage, library, root } = newPlaces();
  const ffmpeg = await findFfmpeg(process.env.REELSEEK_FFMPEG);
  for (const [at, [name, ways]] of Object.entries(COPIED).entries())
    await addWithCopies(ffmpeg, sharedData('footage', name), join(footage, `whole-${at}`), ways);
  const still = sharedData('footage', 'content', 'cars_from_above.mp4');
  const stretches = await cutEvenly(ffmpeg, still, join(root, 'cut'), { start: 18, seconds: 2 });
  for (const [at, stretch] of stretches.entries())
    await addWithCopies(ffmpeg, stretch, join(footage, `still-${at}`), []);

  const { api } = await open(library, { model: 'starter' });
  await api.index({ paths: [footage], without: ['speech'] });
  await api.findDuplicates();
  const { copies, found, falseGroups } = await scoreOf(footage, (await api.listDuplicates()).groups);
  expect(falseGroups).toEqual([]);
  expect(copies).toBe(10);
  expect(found).toBeGreaterThanOrEqual(9);
});
