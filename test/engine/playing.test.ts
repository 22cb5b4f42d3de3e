// What the player and the export dialog ask of the engine.
import { renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { samplesOf } from '../export/exporting.ts';
import { cli, model, newPlaces, open } from '../support/engine.ts';
import { ffmpeg, sceneVideo } from '../support/footage.ts';
import { speakingVideo, srtOf } from '../support/speech.ts';

const { root, footage, library } = newPlaces();
const talk = sceneVideo(join(footage, 'talk.mp4'), 'red 100');
const spare = sceneVideo(join(footage, 'spare.mp4'), 'blue 4', { seed: 1 });
const unpunctuated = Array.from({ length: 25 }, (_, at) => [
  40 + 2 * at,
  42 + 2 * at,
  at === 12 ? 'a walrus' : 'and so',
]);
writeFileSync(
  join(footage, 'talk.srt'),
  srtOf(
    [1, 3, 'We arrived.'],
    [3, 5, 'Then Dr. Fox took the ferry'],
    [5, 7, 'across the harbour'],
    [7, 9, 'to the other ferry.'],
    [9, 11, 'It rained'],
    [20, 22, 'much later.'],
    ...unpunctuated,
  ),
);
writeFileSync(join(footage, 'talk.de.srt'), srtOf([2, 4, 'Wir fuhren'], [4, 6, 'zum Hafen.']));
const SILENCE = 'anullsrc=r=48000:cl=mono,atrim=end=4';
speakingVideo(join(footage, 'recorder.mkv'), { sound: `${SILENCE};sine=d=4;[0]anull` });
speakingVideo(join(footage, 'music.mkv'), { sound: `${SILENCE};sine=d=4;[0]anullsink`, colour: 'green' });
speakingVideo(join(footage, 'dubbed.mkv'), {
  sound: 'sine=d=4;[0]anull',
  colour: 'yellow',
  output: '-c:a aac -metadata:s:a:0 language=fra -metadata:s:a:1 language=eng'.split(' '),
});

beforeAll(() => cli('index', footage, '--model', model, '--library', library));

async function idOf({ api }, name) {
  return (await api.listVideos({ containing: name })).videos[0].id;
}

test.each([
  ['said:harbour', [[3, 9]]],
  ['said:ferry', [[3, 9]]],
  ['said:Hafen', [[2, 6]]],
  ['said:rained', [[9, 11]]],
  ['said:walrus', [[64, 66]]],
])('with `sentences`, %s lasts for its sentence', async (text, stretches) => {
  const engine = await open(library);
  const { moments } = await engine.api.search({ text, sentences: true });
  const curve = await engine.api.matchCurve({ text, sentences: true, videoId: await idOf(engine, 'talk') });
  for (const found of [moments, curve.moments]) expect(found.map(({ start, end }) => [start, end])).toEqual(stretches);
});

test('one heard word becomes its sentence, and stays one word for those who do not ask', async () => {
  const { api } = await open(library);
  const lengthOf = async (sentences) => {
    const [{ start, end }] = (await api.search({ text: 'said:garden', sentences })).moments;
    return end - start;
  };
  expect([(await lengthOf(false)) < 1, (await lengthOf(true)) > 2]).toEqual([true, true]);
});

test.each([
  ['recorder', 'the voice', [false, false, true]],
  ['music', 'any sound', [false, true]],
  ['dubbed', 'the first language', [true, false]],
])('of %s.mkv the best sound track has %s', async (name, _, best) => {
  const engine = await open(library);
  const tracks = await engine.api.listSoundTracks({ videoId: await idOf(engine, name) });
  expect(tracks.map(({ isBest }) => isBest)).toEqual(best);
});

test('a transcode has the sound track that is asked for', async () => {
  const engine = await open(library);
  const videoId = await idOf(engine, 'music');
  const ask = (sound) => engine.media(new Request(`http://host/media/transcode/${videoId}?t=0&sound=${sound}`));
  const loudest = [];
  for (const { stream } of await engine.api.listSoundTracks({ videoId })) {
    writeFileSync(join(root, 'played.mp4'), Buffer.from(await (await ask(stream)).arrayBuffer()));
    loudest.push(samplesOf(join(root, 'played.mp4')).samples.some((sample) => sample > 0.05));
  }
  expect([loudest, (await ask(9)).status, (await ask('one')).status]).toEqual([[false, true], 404, 404]);
});

test('a preview has the length, size and names, and says what would stop the export', async () => {
  const engine = await open(library);
  const selections = [
    { videoId: await idOf(engine, 'talk'), start: 0, end: 60, time: 0 },
    { videoId: await idOf(engine, 'spare'), start: 1, end: 2, time: 1 },
  ];
  const preview = (options) => engine.api.previewExport({ selections, ...options });
  expect(await preview({ format: 'share', maxMegabytes: 1, handles: 1 })).toEqual({
    seconds: 64,
    bytes: expect.toSatisfy((bytes) => bytes > 0 && bytes <= 1e6),
    picture: { width: 64, height: 48 },
    clipNames: [],
    offline: [],
    refusal: null,
  });
  expect((await preview({ format: 'share', maxMegabytes: 0.5 })).refusal).toMatch(/in 0.5 MB. Allow 1 MB/);
  renameSync(spare, join(root, 'away.mp4'));
  const [share, clips, timeline] = await Promise.all(['share', 'clips', 'edl'].map((format) => preview({ format })));
  renameSync(join(root, 'away.mp4'), spare);
  expect([share.refusal, clips.refusal, timeline.refusal]).toEqual([expect.stringMatching(/offline/), null, null]);
  expect(clips).toMatchObject({
    offline: [{ moments: 1, whyOffline: expect.any(String) }],
    clipNames: ['01 talk 0m00s.mp4', '02 spare 0m01s.mp4'],
  });
});

test('the file of an export is served by its ticket alone', async () => {
  const engine = await open(library);
  const selections = [{ videoId: await idOf(engine, 'spare'), start: 1, end: 2, time: 1 }];
  const destination = join(root, 'list.html');
  await engine.api.export({ format: 'csv', selections, destination, ticket: 'mine' });
  const ask = (ticket) => engine.media(new Request(`http://host/media/exported?ticket=${ticket}`));
  const response = await ask('mine');
  expect(response.headers.get('Content-Type')).toBe('application/octet-stream');
  expect(await response.text()).toContain('spare.mp4');
  expect([(await ask('other')).status, (await ask('')).status]).toEqual([404, 404]);
});

test('the command line shares under a size, and says when it cannot', async () => {
  const out = join(root, 'blue.mp4');
  const share = (text, ...more) => cli('search', text, '--library', library, '--limit', '1', '--out', out, ...more);
  const tooLong = await share('said:harbour', '--export', 'share', '--max-size', '0.1', '--handles', '30');
  expect([tooLong.status, tooLong.stderr]).toEqual([1, expect.stringMatching(/too long .* 0.1 MB. Allow 1 MB/)]);
  expect((await share('blue', '--export', 'gif', '--max-size', '1')).stderr).toContain('goes with --export share');
  expect((await share('blue', '--export', 'share', '--max-size', '0.1')).status).toBe(0);
  expect(statSync(out).size).toBeLessThanOrEqual(100_000);
});

test('a trim is kept, follows a file whose tags have changed, and can be taken away', async () => {
  const engine = await open(library);
  const { api } = engine;
  const trim = { found: { start: 0, end: 100 }, trimmed: { start: 2, end: 3.5 } };
  await api.setTrim({ videoId: await idOf(engine, 'talk'), ...trim });
  await expect(api.setTrim({ videoId: 999, ...trim })).rejects.toMatchObject({ code: 'not-found' });
  ffmpeg(['-i', talk, '-c', 'copy', '-metadata', 'title=Talk', join(root, 'tagged.mp4')]);
  renameSync(join(root, 'tagged.mp4'), talk);
  await api.index({ paths: [footage] });
  const videoId = await idOf(engine, 'talk');
  expect(await api.listTrims()).toEqual([{ videoId, ...trim }]);
  await api.setTrim({ videoId, ...trim, trimmed: null });
  expect(await api.listTrims()).toEqual([]);
});
