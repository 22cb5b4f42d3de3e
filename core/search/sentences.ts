// Gives each spoken match the stretch of its whole sentence.
import { forEachInSlices } from '../base/slices.ts';
import type { Database } from '../library/database.ts';
import { wholeSentence } from '../tracks/speech/whole-sentence.ts';
import type { RatedMoment } from './describe.ts';

/** Of several matches in one sentence, the first is kept. */
export async function inWholeSentences(database: Database, moments: readonly RatedMoment[]): Promise<RatedMoment[]> {
  const sentences = new Set<string>();
  const kept: RatedMoment[] = [];
  await forEachInSlices(moments, (moment) => {
    const said = moment.evidence.filter(({ track }) => track === 'speech').map(({ text }) => text);
    if (said.length === 0) return void kept.push(moment);
    const { start, end } = wholeSentence(database, moment.videoId, moment, said.join('\n'));
    const sentence = `${moment.videoId} ${start} ${end}`;
    if (!sentences.has(sentence)) kept.push({ ...moment, start, end });
    sentences.add(sentence);
  });
  return kept;
}
