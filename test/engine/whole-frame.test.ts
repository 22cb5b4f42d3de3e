// A model that crops, and libraries that were started before the first look and the edges.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Library } from '../../core/library/library.ts';
import { updateProgress } from '../../core/library/progress.ts';
import { infoOf, recordInfo } from '../../core/library/videos.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { planSpans } from '../../core/media/sampling.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import { embedSpan } from '../../core/pictures/embed-span.ts';
import { colourModel } from '../support/colour-model.ts';
import { cliJson, newPlaces, open } from '../support/engine.ts';
import { carriedFfmpeg, colourAt, ffmpeg as run, H264, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const model = colourModel(scratchFolder());
const manifest = JSON.parse(readFileSync(join(model, 'reelseek-model.json'), 'utf8'));
manifest.image.fit = 'crop';
manifest.scores.text = { background: 0.1, floor: 0.5, strong: 0.9 };
writeFileSync(join(model, 'reelseek-model.json'), JSON.stringify(manifest));

/** A grey scene that flickers, so that every frame is new, with boxes drawn on it. */
function scene(path, size, ...filters) {
  const flicker = "drawbox=x=iw/2-20:y=ih/2-20:w=40:h=40:c=0x606060:t=fill:enable='mod(floor(t),2)'";
  mkdirSync(join(path, '..'), { recursive: true });
  run([
    '-f',
    'lavfi',
    '-i',
    `color=gray:s=${size}:r=4:d=24`,
    '-vf',
    [flicker, ...filters].join(),
    ...H264,
    '-g',
    '8',
    path,
  ]);
}
const thing = (box) => `drawbox=${box}:c=red:t=fill:enable='between(t,13,14.9)'`;
const LEFT = thing('x=0:y=0:w=iw/5:h=ih');
const redMoments = async ({ api }) => (await api.search({ text: 'red' })).moments.filter(({ score }) => score > 0.5);

test.each([
  ['left', '320x180', LEFT],
  ['right', '320x180', thing('x=4*iw/5:y=0:w=iw/5:h=ih')],
  ['top', '180x320', thing('x=0:y=0:w=iw:h=ih/5')],
  ['bottom', '180x320', thing('x=0:y=4*ih/5:w=iw:h=ih/5')],
])(
  'a thing that is briefly in the %s fifth of the frame is found, for at most a quarter more',
  async (_, size, box) => {
    const { footage, library } = newPlaces();
    scene(join(footage, 'a.mp4'), size, box);
    const engine = await open(library, { model });
    expect((await engine.api.index({ paths: [footage] })).framesEmbedded).toBeLessThanOrEqual(1.25 * 24);
    expect((await redMoments(engine)).map(({ time }) => time >= 13 && time < 15)).toEqual([true]);
  },
);

test('black bars are not picture', async () => {
  const { footage, library } = newPlaces();
  scene(join(footage, 'a.mp4'), '180x180', 'pad=320:180:70:0');
  expect((await (await open(library, { model })).api.index({ paths: [footage] })).framesEmbedded).toBe(24);
});

/** Stores the library's one video again as format 1 did: some of its spans, and what `info` says in place of the truth. */
async function asFormat1(folder, { spans = Infinity, info = {} } = {}) {
  const library = new Library(folder, 'write', 'test');
  const { database, working } = library;
  const video = { ...infoOf(database, 1), streamCounts: undefined, keyframeSeconds: undefined, ...info };
  const plan = planSpans(video, 1);
  database.run('delete from spans');
  recordInfo(database, 1, video);
  updateProgress(database, working, 1, { total: plan.length, done: 0, frames: 0 });
  const embed = async (pictures) =>
    Float32Array.from(
      pictures.flatMap((picture) => [
        ...colourAt(picture, 0.3, 0.3).map((value) => value / 127.5 - 1),
        ...Array(12).fill(0.2),
      ]),
    );
  const task = {
    ffmpeg: await findFfmpeg(carriedFfmpeg),
    model: await resolveModel(model),
    video,
    rate: 1,
    threads: 1,
    gpu: false,
  };
  for (const [spanNumber, span] of plan.slice(0, spans).entries()) {
    const embedded = await embedSpan(
      { embed },
      { ...task, span: { ...span, kind: 'whole' }, stored: [], withEdges: false },
      () => {},
    );
    await library.append(working.id, { ...embedded, videoId: 1, spanNumber });
  }
  await library.close();
}

describe('a library from format 1', () => {
  async function libraryOf(make, options?) {
    const { footage, library } = newPlaces();
    mkdirSync(footage);
    make(footage);
    const first = await open(library, { model });
    await first.api.index({ paths: [footage], without: ['speech'] });
    await first.close();
    await asFormat1(library, options);
    return { footage, library };
  }

  test('gains its edges on request, and keeps its frames', async () => {
    const { library } = await libraryOf((footage) => scene(join(footage, 'a.mp4'), '320x180', LEFT));
    const before = await open(library, { model });
    expect([await before.api.missingSides(), await redMoments(before)]).toEqual([{ videos: 1 }, []]);
    await before.close();
    expect(await cliJson('add-sides', '--library', library)).toEqual({ videos: 1 });
    const after = await open(library, { model });
    expect([await after.api.missingSides(), (await redMoments(after)).length]).toEqual([{ videos: 0 }, 1]);
    expect((await after.api.status()).library.frames).toBeLessThanOrEqual(1.25 * 24);
    expect((await after.api.check()).ok).toBe(true);
  });

  test('finishes a half-indexed video by the plan that it was started with', async () => {
    const make = (footage) => sceneVideo(join(footage, 'a.mp4'), 'blue 100, red 80');
    const { footage, library } = await libraryOf(make, { spans: 1 });
    const { api } = await open(library, { model });
    expect(await api.index({ paths: [footage] })).toMatchObject({ indexed: 1, framesEmbedded: 120 });
    expect((await api.listVideos()).videos).toMatchObject([{ state: 'ready', frames: 180 }]);
  });

  test('mends a wrong length, and embeds nothing again', async () => {
    const make = (footage) => {
      const sources = ['-f', 'lavfi', '-i', 'testsrc=s=64x64:r=5:d=10', '-f', 'lavfi', '-i', 'sine=d=10:r=48000'];
      const codecs = ['-pix_fmt', 'yuv420p', '-c:v', 'libvpx', '-c:a', 'libopus', '-f', 'webm', '-'];
      writeFileSync(join(footage, 'a.webm'), run([...sources, ...codecs]));
    };
    const { footage, library } = await libraryOf(make, { info: { duration: 0.007 } });
    const { api } = await open(library, { model });
    expect(await api.index({ paths: [footage] })).toMatchObject({ failed: 0, framesEmbedded: 0 });
    expect((await api.listVideos()).videos[0].duration).toBeCloseTo(10, 0.5);
  });
});
