// The picture tower alone, in float32 and in eight bits, on one core.
import { agreementOf, cosinesBetween } from '../../core/embedding/eight-bit/agreement.ts';
import { openTower } from '../../core/embedding/eight-bit/encoder.ts';
import { makeTower } from '../../core/embedding/eight-bit/make.ts';
import { openOnProvider } from '../../core/embedding/encoders.ts';
import { resolveModel } from '../../core/embedding/model-folder.ts';
import type { Ffmpeg } from '../../core/media/find.ts';
import { BATCH } from '../../core/pictures/batcher.ts';
import { sampleFrames } from '../../core/pictures/sample-frames.ts';
import { inScratchFolder } from '../cache.ts';

const ROUNDS = 5;

/** The two take turns on the same batch, and each gets its quickest round. The batch played no part in calibrating. */
export async function measureTower(
  ffmpeg: Ffmpeg,
  modelName: string,
  videos: string[],
): Promise<Record<string, unknown>> {
  const model = await resolveModel(modelName);
  const pictures = await sampleFrames(ffmpeg, videos, model.shape);
  return inScratchFolder(async (folder) => {
    const began = performance.now();
    const verdict = await makeTower({ model, pictures, folder });
    const makingSeconds = (performance.now() - began) / 1000;
    if (verdict.outcome !== 'accepted') return { ...verdict, makingSeconds };
    const batch = pictures.slice(-BATCH);
    const sides = [];
    for (const encoder of [await openOnProvider(model, 'cpu', 1), await openTower(model, folder, 1)]) {
      sides.push({ encoder, vectors: await encoder.embed(batch), milliseconds: Infinity });
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const side of sides) {
        const before = process.cpuUsage();
        await side.encoder.embed(batch);
        const { user, system } = process.cpuUsage(before);
        side.milliseconds = Math.min(side.milliseconds, (user + system) / 1000 / batch.length);
      }
    }
    for (const { encoder } of sides) await encoder.close();
    const [float, eightBit] = sides;
    const { mean, least } = agreementOf(cosinesBetween(float!.vectors, eightBit!.vectors, model.dimension));
    return {
      overFloat32: float!.milliseconds / eightBit!.milliseconds,
      float32Milliseconds: float!.milliseconds,
      eightBitMilliseconds: eightBit!.milliseconds,
      // As text, since three digits would round them to 1.
      meanCosine: mean.toFixed(5),
      leastCosine: least.toFixed(5),
      layersInFloat32: verdict.layers - verdict.eightBitLayers,
      makingSeconds,
    };
  });
}
