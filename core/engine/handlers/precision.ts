// Says whether frames are embedded in eight bits or in float32, and why.
import { agreementOf, REQUIRED } from '../../embedding/eight-bit/agreement.ts';
import type { MeasuredVerdict } from '../../embedding/eight-bit/cache.ts';
import { counted } from '../contract/format.ts';
import type { PrecisionReport } from '../contract/models.ts';
import type { TowerState } from '../ingest/eight-bit-towers.ts';

export const inFloat32 = (reason: string): PrecisionReport => ({ name: 'float32', reason });

/** Rounded down, so that a figure under a limit never reads as the limit. */
const cosineText = (cosine: number): string => (Math.floor(1e4 * cosine) / 1e4).toFixed(4);

function figuresOf({ speedup, cosines, framesCompared, layers, eightBitLayers }: MeasuredVerdict): string {
  const { mean, least } = agreementOf(cosines);
  const frames = counted(framesCompared, 'frame');
  const compared = framesCompared > cosines.length ? `the latest ${cosines.length} of ${frames}` : frames;
  return (
    `With ${eightBitLayers} of ${layers} layers in eight bits it ran at ${speedup.toFixed(1)} times float32’s speed. ` +
    `On ${compared} compared, its cosine with float32 was ${cosineText(mean)} on average and ${cosineText(least)} at least.`
  );
}

export function describePrecision(state: TowerState): PrecisionReport {
  const needed = `It needs ${REQUIRED.mean} and ${REQUIRED.least}.`;
  switch (state.outcome) {
    case 'accepted':
      return { name: 'eight-bit', reason: figuresOf(state) };
    case 'slower':
      return inFloat32(`The eight-bit model gains too little on this computer. ${figuresOf(state)}`);
    case 'different':
      return inFloat32(`The eight-bit model could not be made to agree. ${figuresOf(state)} ${needed}`);
    case 'withdrawn':
      return inFloat32(
        `The eight-bit model was given up when it disagreed on your footage. ${figuresOf(state)} ${needed}`,
      );
    case 'unsupported':
      return inFloat32(`This model has no eight-bit form: ${state.cause.replace(/\.$/, '')}.`);
    case 'failed':
      return inFloat32(`The eight-bit model could not be made. ${state.cause}`);
    case 'declined':
      return inFloat32('Full precision was asked for.');
    case 'unmade':
      return inFloat32('An eight-bit model will be made and tried when footage is next indexed.');
  }
}
