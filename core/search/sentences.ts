// Gives each spoken match the stretch of its whole sentence.
import { mapInSlices } from '../base/slices.ts';
import type { Database } from '../library/database.ts';
import { wholeSentence } from '../tracks/speech/whole-sentence.ts';
import type { RatedMoment } from './describe.ts';

function widened(database: Database, moment: RatedMoment): RatedMoment {
  const said = moment.evidence.filter(({ track }) => track === 'speech').map(({ text }) => text);
  if (said.length === 0) return moment;
  const { start, end } = wholeSentence(database, moment.videoId, moment, said.join('\n'));
  return { ...moment, start, end };
}

/** Of several matches in one sentence, the first is kept. */
export async function inWholeSentences(database: Database, moments: readonly RatedMoment[]): Promise<RatedMoment[]> {
  const sentences = new Map<string, RatedMoment>();
  for (const moment of await mapInSlices(moments, (found) => widened(database, found))) {
    const key = `${moment.videoId} ${moment.start} ${moment.end}`;
    if (!sentences.has(key)) sentences.set(key, moment);
  }
  return [...sentences.values()];
}
