// `npm run bench -- tracks`: each track on real data, from video files through the product.
import { compareDetectors } from './detectors.ts';
import { measureGrouping } from './grouping.ts';
import { measureMemory } from './memory.ts';
import { measurePeople } from './people.ts';
import { measureSpeech } from './speech.ts';
import { measureText } from './text.ts';

const MEASURES: Record<string, (data: string) => Promise<object>> = {
  speech: measureSpeech,
  text: measureText,
  people: measurePeople,
  detectors: compareDetectors,
  memory: measureMemory,
  faces: () => measureGrouping(100_000),
};
/** The others run only when they are named. */
const USUAL = ['speech', 'text', 'people'];

export async function measureTracks(data: string, names: readonly string[]): Promise<object> {
  const figures: Record<string, object> = {};
  for (const name of names.length > 0 ? names : USUAL) {
    const measure = MEASURES[name];
    if (!measure) throw new Error(`There is no track "${name}". The tracks are ${Object.keys(MEASURES).join(', ')}.`);
    figures[name] = await measure(data);
  }
  return figures;
}
