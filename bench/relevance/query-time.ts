// What calibration costs a query: the real engine on one library, with the calibrated score and with a plain floor in turn.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { mean, range } from 'd3-array';
import { type Engine, openEngine } from '../../core/engine/engine.ts';
import { recordFile } from '../../core/library/files.ts';
import { Library } from '../../core/library/library.ts';
import { updateProgress } from '../../core/library/progress.ts';
import { toFloat16 } from '../../core/library/vector-log.ts';
import { OnnxGraph } from '../../models/onnx/graph.ts';
import { inScratchFolder } from '../cache.ts';
import type { Vectors } from '../streams/stream.ts';

const FRAMES = { span: 60, video: 240 };
const QUERIES = 60;
const ROUNDS = 3;
const PLAIN_LEVELS = { background: 0.19, floor: 0.23, strong: 0.29 };

/** Its text tower looks a prompt's real vector up. Its vision tower is never run. */
async function writeModel(
  folder: string,
  prompts: ReadonlyMap<string, Float32Array>,
  dimension: number,
): Promise<void> {
  const [vision, text] = [new OnnxGraph(), new OnnxGraph()];
  const pixels = vision.op('Flatten', [vision.input('pixel_values', 'float32', ['batch', 3, 8, 8])]);
  const weights = vision.floats(new Float32Array(192 * dimension).fill(1), [192, dimension]);
  vision.output('image_embeds', vision.op('MatMul', [pixels, weights]), ['batch', dimension]);
  const table = text.floats(
    [...prompts.values()].flatMap((vector) => [...vector]),
    [prompts.size, dimension],
  );
  const rows = text.op('Gather', [table, text.input('input_ids', 'int64', ['batch', 'length'])]);
  text.output('text_embeds', text.op('ReduceSum', [rows, text.integers([1])], { keepdims: 0 }), ['batch', dimension]);
  const phrases = Object.fromEntries([...prompts.keys()].map((prompt, id) => [prompt.replace(/^an? /, ''), [id]]));
  await mkdir(folder);
  await writeFile(join(folder, 'vision_model.onnx'), vision.encode());
  await writeFile(join(folder, 'text_model.onnx'), text.encode());
  await writeFile(join(folder, 'words.json'), JSON.stringify({ phrases, fillers: ['a', 'an'], negations: [] }));
}

function stateLevels(folder: string, levels?: typeof PLAIN_LEVELS): Promise<void> {
  const manifest = { text: { style: 'words', tokenizer: 'words.json' }, scores: { text: levels } };
  return writeFile(join(folder, 'reelseek-model.json'), JSON.stringify(manifest));
}

async function fillLibrary(folder: string, { values, dimension, count }: Vectors): Promise<void> {
  const library = new Library(folder, 'write', 'the benchmark');
  const { database, working: store } = library;
  for (const first of range(0, count, FRAMES.video)) {
    const file = { path: join(folder, `${first}.mp4`), size: 1, modifiedAt: 0, fingerprint: String(first) };
    const videoId = recordFile(database, file);
    const starts = range(first, Math.min(count, first + FRAMES.video), FRAMES.span);
    updateProgress(database, store, videoId, { rate: 1, total: starts.length });
    for (const [spanNumber, start] of starts.entries()) {
      const end = Math.min(count, start + FRAMES.span);
      const halves = toFloat16(values.subarray(start * dimension, end * dimension));
      const times = Float64Array.from(range(start - first, end - first));
      await library.append(store.id, { videoId, spanNumber, times, end: end - first, halves, thumbnails: [] });
    }
  }
  await library.close();
}

/** The mean over the queries of each one's quickest round. The sides take turns, query by query. */
async function millisecondsOf(engines: readonly Engine[], texts: readonly string[]): Promise<number[]> {
  const best = engines.map(() => texts.map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++)
    for (const [at, text] of texts.entries())
      for (const [side, { api }] of engines.entries())
        best[side]![at] = Math.min(best[side]![at]!, (await api.search({ text })).milliseconds);
  return best.map((times) => mean(times)!);
}

export function measureQueryTime(stream: Vectors, prompts: ReadonlyMap<string, Float32Array>): Promise<object> {
  return inScratchFolder(async (folder) => {
    const [model, library] = [join(folder, 'model'), join(folder, 'library')];
    process.env.REELSEEK_HOME = folder;
    await writeModel(model, prompts, stream.dimension);
    await stateLevels(model, PLAIN_LEVELS);
    await (await openEngine({ library, model })).close();
    await fillLibrary(library, stream);
    const nouns = [...prompts.keys()].filter((prompt) => /^an? [a-z]+$/.test(prompt));
    const texts = range(QUERIES).map((at) => nouns[Math.floor((at * nouns.length) / QUERIES)]!);
    const engines: Engine[] = [];
    try {
      // An engine reads the model's manifest at its first search.
      for (const levels of [PLAIN_LEVELS, undefined]) {
        await stateLevels(model, levels);
        engines.push(await openEngine({ library, access: 'read' }));
        await engines.at(-1)!.api.search({ text: texts[0] });
      }
      const [plainMs, calibratedMs] = await millisecondsOf(engines, texts);
      return { frames: stream.count, plainMs, calibratedMs, ratio: calibratedMs! / plainMs! };
    } finally {
      await Promise.all(engines.map((engine) => engine.close()));
    }
  });
}
