// Exporting as a script does it: through the command line, with the library's dates, places and words.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { cli, model, newPlaces } from '../support/engine.ts';
import { ffprobe, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const { footage, library } = newPlaces();
const run = (...args) => cli(...args, '--library', library);
const located = ['-metadata', 'location=+35.6762+139.6503/', '-metadata', 'creation_time=2019-07-14T08:00:00Z'];
const tokyo = sceneVideo(join(footage, 'tokyo.mov'), 'black 4, red 4, black 4', { output: located });
const other = sceneVideo(join(footage, 'other.mp4'), 'blue 4', { seed: 1 });
writeFileSync(join(footage, 'tokyo.srt'), '1\n00:00:05,000 --> 00:00:07,000\nLook at that!\n');

beforeAll(async () => {
  await run('index', footage, '--model', model);
  await run('collections', 'add', 'Trip', other, '--start', '1', '--end', '2');
  await run('collections', 'add', 'Trip', tokyo, '--start', '4', '--end', '8');
});

test('a timeline for an editor has handles and a marker with the query and the words, and comes with how to import it', async () => {
  const out = join(scratchFolder(), 'red.xml');
  const { stderr } = await run('search', 'red', '--limit', '1', '--export', 'premiere', '--handles', '1', '--out', out);
  expect(stderr).toContain('In Premiere, choose File › Import');
  const xml = readFileSync(out, 'utf8').replaceAll(/>\s+</g, '><');
  expect(xml).toContain('<in>72</in><out>216</out>');
  expect(xml).toContain('<marker><name>red</name><comment>Look at that!</comment>');
});

test('a clip whose footage has gone fails alone, and the other has its local time and, on request, its place', async () => {
  rmSync(other);
  const args = ['collections', 'show', 'Trip', '--export', 'clips', '--keep-place', '--out', scratchFolder(), '--json'];
  const { status, stdout, stderr } = await run(...args);
  const { files, failed, notes } = JSON.parse(stdout);
  expect([status, files.map((file) => basename(file))]).toEqual([1, ['02 tokyo 0m04s.mp4']]);
  expect(failed).toMatchObject([{ number: 1, path: other, code: 'offline' }]);
  const failure = 'Moment 1 failed. "other.mp4" is offline.';
  expect(notes).toEqual([expect.stringContaining(failure)]);
  expect(stderr.split(failure)).toHaveLength(2);
  expect(ffprobe(files[0]).format.tags).toMatchObject({
    'com.apple.quicktime.creationdate': '2019-07-14T17:00:04+0900',
    'com.apple.quicktime.location.ISO6709': '+35.6762+139.6503/',
  });

  const timeline = await run(
    'collections',
    'show',
    'Trip',
    '--export',
    'resolve',
    '--out',
    join(scratchFolder(), 'a.fcpxml'),
  );
  expect(timeline).toMatchObject({ status: 0, stderr: expect.stringContaining('"other.mp4" could not be read') });
});
