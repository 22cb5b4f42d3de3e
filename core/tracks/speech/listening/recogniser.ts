// Moonshine: from a few seconds of sound to English tokens.
import { readFile } from 'node:fs/promises';
import type { Tensor } from 'onnxruntime-node';
import { builtPath } from '../../../base/package-paths.ts';
import { openOnProcessor } from '../../../embedding/session.ts';
import { SOUND_RATE } from '../../../media/sound.ts';
import { bestSteps } from './beam.ts';

export interface Token {
  /** A word or a part of one. A word's first part begins with a space. */
  text: string;
  logProbability: number;
  /** How much the model listened to each frame of the sound as it chose this token. It sums to 1. */
  attention: Float32Array;
}

export interface Recogniser {
  recognise(samples: Float32Array): Promise<Token[]>;
  close(): Promise<void>;
}

export const FRAME_SECONDS = 0.024;
const TOKEN_IDS = { start: 1, end: 2 };
const LAYERS = 6;
/** The shape of an empty cache of keys or values. */
const NO_PAST = [0, 8, 1, 36];
/** Nobody speaks faster. A model that reaches this is repeating itself. */
const MOST_TOKENS_A_SECOND = 6.5;
const SPARE_TOKENS = 4;
/** Of the decoder's `attention`, the heads that follow the sound word by word. */
const ALIGNED_HEADS = [0, 2, 14, 15];
const HEADS = 16;

interface Reading {
  tokens: { id: number; logProbability: number; attention: Float32Array }[];
  total: number;
}

/** One row of a tensor whose first axis is the beam. */
function rowOf({ data, dims }: Tensor, row: number): Float32Array {
  const length = data.length / dims[0]!;
  return (data as Float32Array).subarray(row * length, (row + 1) * length);
}

function meanOfAlignedHeads(heads: Float32Array): Float32Array {
  const mean = new Float32Array(heads.length / HEADS);
  for (const head of ALIGNED_HEADS)
    for (let frame = 0; frame < mean.length; frame++)
      mean[frame]! += heads[head * mean.length + frame]! / ALIGNED_HEADS.length;
  return mean;
}

/** `▁` stands for a space, and `<0xNN>` for one byte of a character that the vocabulary lacks. */
function tokenReader(pieces: readonly string[]): (id: number) => string {
  const bytes = new TextDecoder();
  return (id) => {
    const piece = pieces[id] ?? '';
    const byte = /^<0x(\w\w)>$/.exec(piece)?.[1];
    if (byte) return bytes.decode(Buffer.from(byte, 'hex'), { stream: true });
    return /^<.+>$/.test(piece) ? '' : piece.replaceAll('▁', ' ');
  };
}

export async function openRecogniser(): Promise<Recogniser> {
  const pieces = JSON.parse(await readFile(builtPath('speech-model', 'tokens.json'), 'utf8')) as string[];
  const { session: encoder, Tensor } = await openOnProcessor(builtPath('speech-model', 'encoder.onnx'), 1);
  const { session: decoder } = await openOnProcessor(builtPath('speech-model', 'decoder.onnx'), 1);
  const pastsOf = (side: string): string[] =>
    Array.from({ length: LAYERS }, (_, layer) => [`${layer}.${side}.key`, `${layer}.${side}.value`]).flat();
  const [ofTokens, ofSound] = [pastsOf('decoder'), pastsOf('encoder')];

  function rowsOf(tensor: Tensor, rows: readonly number[]): Tensor {
    const length = tensor.size / tensor.dims[0]!;
    const data = new Float32Array(rows.length * length);
    rows.forEach((row, index) => data.set(rowOf(tensor, row), index * length));
    return new Tensor(data, [rows.length, ...tensor.dims.slice(1)]);
  }

  async function decode(sound: Tensor, mostTokens: number): Promise<Reading> {
    const feeds: Record<string, Tensor> = { encoder_hidden_states: sound };
    for (const name of [...ofTokens, ...ofSound])
      feeds[`past_key_values.${name}`] = new Tensor(new Float32Array(0), NO_PAST);
    const finished: Reading[] = [];
    let beam: Reading[] = [{ tokens: [], total: 0 }];
    for (let length = 0; length < mostTokens && beam.length > 0; length++) {
      const lastIds = BigInt64Array.from(beam, ({ tokens }) => BigInt(tokens.at(-1)?.id ?? TOKEN_IDS.start));
      feeds.input_ids = new Tensor(lastIds, [beam.length, 1]);
      feeds.use_cache_branch = new Tensor('bool', [length > 0], [1]);
      const pasts = length > 0 ? ofTokens : [...ofTokens, ...ofSound];
      const outputs = await decoder.run(feeds, ['logits', 'attention', ...pasts.map((name) => `present.${name}`)]);
      const steps = bestSteps(
        beam.map(({ total }) => total),
        outputs.logits!.data as Float32Array,
      );
      // To end at once is how the model says that it hears no English, so no other reading is tried.
      if (length === 0 && steps[0]!.id === TOKEN_IDS.end) break;
      for (const { id, parent, total } of steps)
        if (id === TOKEN_IDS.end && length > 0) finished.push({ ...beam[parent]!, total });
      const going = steps[0]!.id === TOKEN_IDS.end ? [] : steps.filter(({ id }) => id !== TOKEN_IDS.end);
      beam = going.map(({ id, logProbability, parent, total }) => {
        const attention = meanOfAlignedHeads(rowOf(outputs.attention!, parent));
        return { tokens: [...beam[parent]!.tokens, { id, logProbability, attention }], total };
      });
      const parents = going.map(({ parent }) => parent);
      for (const name of pasts) {
        const past = outputs[`present.${name}`]!;
        feeds[`past_key_values.${name}`] = ofSound.includes(name) ? past : rowsOf(past, parents);
      }
    }
    const mean = ({ tokens, total }: Reading): number => total / (tokens.length + 1);
    return finished.toSorted((a, b) => mean(b) - mean(a))[0] ?? beam[0]!;
  }

  return {
    async recognise(samples) {
      const encoded = await encoder.run({ input_values: new Tensor(samples, [1, samples.length]) });
      const mostTokens = (samples.length / SOUND_RATE) * MOST_TOKENS_A_SECOND + SPARE_TOKENS;
      const { tokens } = await decode(encoded.last_hidden_state!, mostTokens);
      const textOf = tokenReader(pieces);
      return tokens.map(({ id, ...token }) => ({ ...token, text: textOf(id) }));
    },
    async close() {
      await Promise.all([encoder.release(), decoder.release()]);
    },
  };
}
