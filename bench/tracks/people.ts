// How the People track groups real portraits, whether it takes animals for people, and its cost, from video files through the engine.
import { join } from 'node:path';
import { inScratchFolder } from '../cache.ts';
import { costOfTrack, truthsIn, withApi } from './library.ts';
import { slide, slideshow } from './slides.ts';

export const ANIMALS = ['cockatoo.mp4', 'beetle.mp4', 'ducks_pond.mp4'];
const WITH_PEOPLE = ['dog_and_woman.mp4', 'football_juggling.mp4', 'sign_language.mkv', 'street_bikes.mp4'];

/** Their folder also lists YuNet. */
export function portraitsOf(data: string): { file: string; truth: string }[] {
  return truthsIn(join(data, 'faces')).filter(({ file }) => !file.endsWith('.onnx'));
}

async function portraitFigures(data: string, scratch: string): Promise<object> {
  const whoIsIn = new Map<string, string>();
  for (const [at, { file, truth }] of portraitsOf(data).entries()) {
    const picture = await slide({ width: 1280, height: 720 }, file);
    whoIsIn.set(slideshow(join(scratch, 'portraits', `${at}.mp4`), [picture]), truth);
  }
  const { people } = await withApi(join(scratch, 'portraits-library'), async (api) => {
    await api.index({ paths: [...whoIsIn.keys()], with: ['people'] });
    return api.listPeople({ limit: 1000 });
  });
  return {
    portraits: whoIsIn.size,
    portraitsFound: new Set(people.flatMap(({ videos }) => videos)).size,
    people: new Set(whoIsIn.values()).size,
    groups: people.length,
    mixedGroups: people.filter(({ videos }) => new Set(videos.map((video) => whoIsIn.get(video))).size > 1).length,
  };
}

async function clipFigures(data: string, scratch: string): Promise<object> {
  const pathOf = (name: string): string => join(data, 'footage', 'content', name);
  const library = join(scratch, 'clips-library');
  const cpu = await costOfTrack('people', library, [...ANIMALS, ...WITH_PEOPLE].map(pathOf));
  return withApi(library, async (api) => {
    const { people } = await api.listPeople();
    const peopleIn = (name: string): number => people.filter(({ videos }) => videos.includes(pathOf(name))).length;
    return {
      peopleInClipsOfAnimals: ANIMALS.reduce((sum, name) => sum + peopleIn(name), 0),
      peopleInOtherClips: Object.fromEntries(WITH_PEOPLE.map((name) => [name, peopleIn(name)])),
      cpuPerSecondOfFootage: cpu / (await api.status()).library.seconds,
    };
  });
}

export function measurePeople(data: string): Promise<object> {
  return inScratchFolder(async (scratch) => ({
    ...(await portraitFigures(data, scratch)),
    ...(await clipFigures(data, scratch)),
  }));
}
