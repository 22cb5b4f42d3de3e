// Random histories of a library, each step checked against a model of what it should hold.
import { COLOURS, histories, World } from '../support/histories.ts';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { decode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import { ffmpeg, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ALL_TRACKS, eventfulVideo } from '../support/sights.ts';

const CAPTIONS = { red: 'Harbour', green: 'Station', blue: 'Market', yellow: 'Theatre' };
const RUNS = Number(process.env.REELSEEK_TEST_RUNS ?? 8);

async function clipsOf(make) {
  const clips = COLOURS.map(async (colour) => {
    const path = await make(join(scratchFolder(), 'clip.mp4'), colour);
    const tagged = join(scratchFolder(), 'tagged.mp4');
    ffmpeg(['-i', path, '-c', 'copy', '-metadata', 'title=Holiday', tagged]);
    return [colour, { colour, bytes: readFileSync(path), retagged: { colour, bytes: readFileSync(tagged) } }];
  });
  return Object.fromEntries(await Promise.all(clips));
}

const fetched = async ({ engine }, path) => engine.media(new Request(`http://app/media${path}`));

/** The colour of most of the picture. */
function colourOf(jpeg) {
  const { data } = decode(jpeg, { formatAsRGBA: false });
  const isBright = (channel) => data.filter((level, at) => at % 3 === channel && level > 100).length > data.length / 6;
  const [red, green, blue] = [0, 1, 2].map(isBright);
  return blue ? 'blue' : red && green ? 'yellow' : red ? 'red' : green && 'green';
}

/** Every clip that can be read is ready, every other that was seen is offline, and each keeps its id. */
async function expectVideosToAgree(world) {
  const { videos } = await world.engine.api.listVideos();
  const { online, known } = world;
  for (const [path, clip] of online) {
    const video = videos.find((video) => video.state === 'ready' && [video.path, ...video.copies].includes(path));
    expect(video, path).toBeDefined();
    if (!known.has(clip)) known.set(clip, { videoId: video.id, paths: new Set() });
    expect(video.id).toBe(known.get(clip).videoId);
    known.get(clip).paths.add(path);
  }
  for (const [clip, { videoId }] of known) {
    if ([...online.values()].includes(clip)) continue;
    const video = videos.find(({ id }) => id === videoId);
    if (!video && world.mayBeForgotten(clip)) world.forget(clip);
    else expect(video, `the ${clip.colour} clip`).toMatchObject({ state: 'offline' });
  }
  expect(videos).toHaveLength(known.size);
}

async function expectFound(world, text, colour) {
  const { moments } = await world.engine.api.search({ text });
  const expected = [...world.known]
    .filter(([clip]) => clip.colour === colour)
    .map(([clip, { videoId }]) => ({ videoId, offline: ![...world.online.values()].includes(clip) }));
  expect(moments.map(({ videoId, offline }) => ({ videoId, offline }))).toEqual(expect.arrayContaining(expected));
  expect(moments).toHaveLength(expected.length);
}

async function expectCollectedFramesToBeShown(world, clips) {
  const [{ items }] = await world.engine.api.listCollections();
  expect(items.map(({ id }) => id)).toEqual([...world.collected.keys()]);
  for (const { id, videoId, time, offline } of items) {
    const { colour } = world.collected.get(id);
    world.collected.set(id, { colour, videoId });
    const thumbnail = await fetched(world, mediaPaths.thumbnail(videoId, time));
    expect(colourOf(await thumbnail.arrayBuffer())).toBe(colour);
    const played = await fetched(world, mediaPaths.video(videoId));
    expect(played.ok).toBe(!offline);
    const recording = [clips[colour].bytes, clips[colour].retagged.bytes];
    if (played.ok) expect(Buffer.from(await played.arrayBuffer())).toBeOneOf(recording);
  }
}

async function expectEveryHistoryToAgree({ clips, frames, tracks = [], numRuns }, expectMore = async (_world) => {}) {
  const property = fc.asyncProperty(histories, async ({ areCardsIdentified, steps }) => {
    const world = new World(clips, areCardsIdentified);
    await world.start();
    await world.engine.api.chooseTracks({ with: tracks });
    for (const step of [{ kind: 'nothing' }, { kind: 'collect', slot: 0 }, ...steps]) {
      await world.apply(step);
      const fresh = new Set([...world.online.values()].filter((clip) => !world.known.has(clip)));
      const report = await world.engine.api.index({ paths: world.mountPoints });
      expect(report).toMatchObject({ failed: 0, framesEmbedded: frames * fresh.size });
      await expectVideosToAgree(world);
      for (const colour of COLOURS) await expectFound(world, colour, colour);
      await expectCollectedFramesToBeShown(world, clips);
      await expectMore(world);
    }
    expect(await world.engine.api.check()).toEqual({ ok: true, problems: [] });
    await world.close();
  });
  await fc.assert(property, { numRuns, endOnFailure: true });
}

test('whatever is swapped, refilled, edited, moved or removed, search agrees, collected moments keep their frames and nothing is embedded twice', async () => {
  const clips = await clipsOf((path, colour) => sceneVideo(path, `${colour} 2`));
  await expectEveryHistoryToAgree({ clips, frames: 2, numRuns: RUNS });
}, 600_000);

test('speech, text and people agree too', { timeout: 600_000 }, async () => {
  const clips = await clipsOf((path, colour) => eventfulVideo(path, colour, CAPTIONS[colour]));
  await expectEveryHistoryToAgree(
    { clips, frames: 1, tracks: ALL_TRACKS, numRuns: Math.ceil(RUNS / 8) },
    async (world) => {
      const { api } = world.engine;
      const held = world.known.size;
      const { people } = await api.listPeople();
      expect(people).toMatchObject(held > 0 ? [{ faces: held }] : []);
      if (people[0]?.name === null) await api.namePerson({ id: people[0].id, name: 'Anna' });
      for (const text of ['said:"garden club"', 'person:Anna'])
        expect((await api.search({ text })).moments).toHaveLength(held);
      for (const colour of COLOURS) await expectFound(world, `written:${CAPTIONS[colour]}`, colour);
    },
  );
});
