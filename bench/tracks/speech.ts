// Word errors, phrase search and cost of the speech track, from video files through the engine.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { sum } from 'd3-array';
import type { Api } from '../../core/engine/contract/api.ts';
import type { TimedText } from '../../core/engine/contract/transcript.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { editDistance } from '../../core/tracks/speech/edit-distance.ts';
import { inScratchFolder } from '../cache.ts';
import { costOfTrack, withApi } from './library.ts';
import { plainWords, type Recording, writeRecordings, writeVideo } from './recordings.ts';

const PHRASE_WORDS = 4;
const WORDLESS_SECONDS = 180;
/** Wind, a hum and a tune. The noise differs between the channels, as it does outdoors. */
const WORDLESS = [
  'anoisesrc=c=brown:a=0.3:seed=1[l];anoisesrc=c=brown:a=0.3:seed=2[r];[l][r]amerge',
  'anoisesrc=c=pink:a=0.02:seed=3[n];sine=100:r=48000[s];[n][s]amix',
  "aevalsrc='0.2*sin(2*PI*220*pow(2,mod(floor(3*t)*7,12)/12)*t+sin(30*t))*exp(-3*mod(t,1/3))+0.1*sin(2*PI*110*t)':s=48000",
];

async function wordsByVideo(api: Api): Promise<Map<string, TimedText[]>> {
  const words = new Map<string, TimedText[]>();
  for (const { id, path } of (await api.listVideos()).videos)
    words.set(
      path,
      (await api.transcript({ videoId: id })).lines.flatMap((line) => line.words),
    );
  return words;
}

/** Each video is scored whole, so words that are made up in its pauses count too. */
async function wordErrorRate(api: Api, recordings: Recording[]): Promise<number> {
  const errors = [...(await wordsByVideo(api))].map(([path, heard]) => {
    const said = recordings.filter(({ video }) => video === path).flatMap(({ words }) => words.map(({ text }) => text));
    return editDistance(said, plainWords(heard.map(({ text }) => text).join(' ')));
  });
  return sum(errors) / sum(recordings, ({ words }) => words.length);
}

/** Every recording is cut into phrases. A result is right within a second of the phrase's time, or of its recording if it has none. */
async function phraseFigures(api: Api, recordings: Recording[]): Promise<object> {
  const tries: { timed: boolean; found: boolean }[] = [];
  for (const { video, start, end, words } of recordings) {
    for (let first = 0; first + PHRASE_WORDS <= words.length; first += PHRASE_WORDS) {
      const phrase = words.slice(first, first + PHRASE_WORDS).map(({ text }) => text);
      const known = words[first]!.start;
      const { moments } = await api.search({ text: `said:"${phrase.join(' ')}"`, limit: 3 });
      const found = moments.some(
        ({ path, time }) => path === video && time >= (known ?? start) - 1 && time <= (known ?? end) + 1,
      );
      tries.push({ timed: known !== undefined, found });
    }
  }
  const share = (some: typeof tries): number => some.filter(({ found }) => found).length / some.length;
  const timed = tries.filter((one) => one.timed);
  return {
    phrases: tries.length,
    phrasesInTopThree: share(tries),
    timedPhrases: timed.length,
    timedPhrasesInTopThree: share(timed),
  };
}

export function measureSpeech(data: string): Promise<object> {
  return inScratchFolder(async (scratch) => {
    const ffmpeg = await findFfmpeg(process.env.REELSEEK_FFMPEG);
    const [spoken, wordless] = [join(scratch, 'spoken'), join(scratch, 'wordless')];
    await Promise.all([mkdir(spoken), mkdir(wordless)]);
    const recordings = await writeRecordings(ffmpeg, join(data, 'speech'), spoken);
    for (const [place, graph] of WORDLESS.entries()) {
      const sound = ['-f', 'lavfi', '-t', String(WORDLESS_SECONDS), '-i', graph];
      await writeVideo(ffmpeg, join(wordless, `${place}.mp4`), sound);
    }

    const secondsOfSpeech = sum(recordings, ({ start, end }) => end - start);
    const cpuPerSecondOfSpeech = (await costOfTrack('speech', `${spoken}-library`, [spoken])) / secondsOfSpeech;
    const accuracy = await withApi(`${spoken}-library`, async (api) => ({
      wordErrorRate: await wordErrorRate(api, recordings),
      ...(await phraseFigures(api, recordings)),
    }));
    const cpuPerSecondWithoutSpeech =
      (await costOfTrack('speech', `${wordless}-library`, [wordless])) / (WORDLESS.length * WORDLESS_SECONDS);
    const wordsMadeUp = [...(await withApi(`${wordless}-library`, wordsByVideo)).values()].flat().length;
    return { secondsOfSpeech, ...accuracy, cpuPerSecondOfSpeech, cpuPerSecondWithoutSpeech, wordsMadeUp };
  });
}
