import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cacheFolderOf, readVerdict } from '../../core/embedding/eight-bit/cache.ts';
import { makeTower } from '../../core/embedding/eight-bit/make.ts';
import { cli, cliJson, newPlaces, open } from '../support/engine.ts';
import { ffmpeg, H264 } from '../support/footage.ts';
import { blotches, transformer } from '../support/transformers.ts';
import { mkdirSync } from 'node:fs';

function film(folder, name, source) {
  mkdirSync(folder, { recursive: true });
  ffmpeg(['-f', 'lavfi', '-i', `${source}=s=96x64:r=5,hue=h=40*t`, '-t', '12', ...H264, '-g', '5', join(folder, name)]);
}

test('the tower is made once, with progress, and the report gives this computer’s figures', async () => {
  const { footage, library } = newPlaces();
  const engine = await open(library, { model: (await transformer()).folder });
  const progress = [];
  engine.subscribe(
    ({ status }) => status?.indexing.quantising !== undefined && progress.push(status.indexing.quantising),
  );
  expect((await engine.api.device()).precision).toEqual({
    name: 'float32',
    reason: expect.stringContaining('will be made'),
  });
  film(footage, 'a.mp4', 'testsrc2');
  await engine.api.index({ paths: [footage] });
  expect(progress.splice(0).length).toBeGreaterThan(0);
  // Whether so small a tower is faster is the computer's to say.
  expect((await engine.api.device()).precision.reason).toMatch(/16 of 16 layers .* cosine with float32 was 0\.999\d/);
  film(footage, 'b.mp4', 'smptebars');
  expect(await engine.api.index({ paths: [footage] })).toMatchObject({ indexed: 1 });
  expect(progress).toEqual([]);
});

test('--precision full makes and uses no tower, and its library carries on in eight bits with nothing embedded again', async () => {
  const { footage, library } = newPlaces();
  const model = await transformer();
  const folder = await cacheFolderOf(model);
  const index = (...options) => cliJson('index', footage, '--model', model.folder, '--library', library, ...options);
  film(footage, 'a.mp4', 'testsrc2');
  expect(await index('--precision', 'full')).toMatchObject({ indexed: 1 });
  expect(await readVerdict(folder)).toBeNull();

  await makeTower({ model, folder, pictures: blotches(16), minSpeedup: 0 });
  expect(await index()).toMatchObject({ unchanged: 1, framesEmbedded: 0 });
  film(footage, 'b.mp4', 'smptebars');
  expect(await index('--precision', 'full')).toMatchObject({ indexed: 1 });
  expect((await readVerdict(folder)).framesCompared).toBe(16);

  film(footage, 'c.mp4', 'testsrc');
  expect(await index()).toMatchObject({ indexed: 1, unchanged: 2 });
  expect((await readVerdict(folder)).framesCompared).toBeGreaterThan(16);
  expect((await cli('doctor', '--library', library)).stdout).toMatch(/Precision: eight-bit\. With 16 of 16 layers/);
  expect((await cli('index', footage, '--precision', 'half')).stderr).toMatch(/auto, full/);
});
