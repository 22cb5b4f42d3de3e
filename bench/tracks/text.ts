// How much of street signs and drawn captions the text track finds, and at what cost, from video files through the engine.
import { join } from 'node:path';
import type { Api } from '../../core/engine/contract/api.ts';
import { inScratchFolder } from '../cache.ts';
import { costOfTrack, truthsIn, withApi } from './library.ts';
import { type Caption, slide, slideshow } from './slides.ts';

const HD = { width: 1280, height: 720 };
const LOWER_THIRD = { left: 120, top: 600, size: 36, colour: 'white', background: 'black' };
const CAPTIONS: Caption[] = [
  { ...LOWER_THIRD, text: 'Harbour festival opens on Friday' },
  { ...LOWER_THIRD, text: 'Harbour festival opens on Monday' },
  { ...LOWER_THIRD, text: 'Flight BA2490 leaves from gate 17' },
  { ...LOWER_THIRD, text: 'Café Müller, Große Straße' },
  { text: 'THE END', left: 330, top: 240, size: 160, colour: 'white' },
  { text: 'Quarterly revenue grew by 14%', left: 80, top: 60, size: 48, colour: 'yellow', background: 'navy' },
  { text: 'git commit --amend', left: 40, top: 680, size: 15, colour: 'white', background: 'black' },
  { text: 'www.example.org', left: 980, top: 24, size: 22, background: 'white' },
];
/** How long each caption's slide stays in the video that stands for a talk. */
const SLIDE_SECONDS = 15;
/** Everyday words that are on none of the signs, and that are a letter or two from some that are. */
const ABSENT = ['beach', 'horse', 'shoes', 'party', 'flower', 'garden', 'chopping', 'spatial', 'never', 'birthday'];

const share = (outcomes: readonly boolean[]): number => outcomes.filter(Boolean).length / outcomes.length;

async function isFound(api: Api, words: string, path: string, time: number): Promise<boolean> {
  const { moments } = await api.search({ text: `written:"${words}"` });
  return moments.some((moment) => moment.path === path && moment.start <= time && time <= moment.end);
}

async function streetFigures(data: string, scratch: string): Promise<object> {
  const frames = truthsIn(join(data, 'scene-text'));
  const pictures = await Promise.all(frames.map(({ file }) => slide(HD, file)));
  const [video, library] = [slideshow(join(scratch, 'streets.mp4'), pictures, 1), join(scratch, 'streets')];
  const cpuPerSecondOfMovingFootage = (await costOfTrack('text', library, [video])) / frames.length;
  return withApi(library, async (api) => {
    const found: boolean[] = [];
    for (const [second, { truth }] of frames.entries()) {
      for (const word of truth.match(/\p{L}{5,}/gu) ?? []) found.push(await isFound(api, word, video, second + 0.5));
    }
    const wrongly: string[] = [];
    for (const word of ABSENT)
      if ((await api.search({ text: `written:${word}` })).moments.length > 0) wrongly.push(word);
    return {
      streetWords: found.length,
      streetWordsFound: share(found),
      absentWords: ABSENT.length,
      absentWordsFound: wrongly,
      cpuPerSecondOfMovingFootage,
    };
  });
}

async function captionFigures(data: string, scratch: string): Promise<object> {
  const backdrops = truthsIn(join(data, 'scene-text')).map(({ file }) => file);
  const pictures = await Promise.all(CAPTIONS.map((caption, at) => slide(HD, backdrops[at >> 1]!, [caption])));
  const video = slideshow(join(scratch, 'captions.mp4'), pictures, SLIDE_SECONDS);
  const library = join(scratch, 'captions');
  const cpuPerSecondOfSlides = (await costOfTrack('text', library, [video])) / (CAPTIONS.length * SLIDE_SECONDS);
  return withApi(library, async (api) => {
    const found: boolean[] = [];
    for (const [at, { text }] of CAPTIONS.entries())
      found.push(await isFound(api, text, video, (at + 0.5) * SLIDE_SECONDS));
    return { captions: found.length, captionsFound: share(found), cpuPerSecondOfSlides };
  });
}

export function measureText(data: string): Promise<object> {
  return inScratchFolder(async (scratch) => ({
    ...(await streetFigures(data, scratch)),
    ...(await captionFigures(data, scratch)),
  }));
}
