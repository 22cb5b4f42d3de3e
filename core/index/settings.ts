// What decides how the graph is built. docs/slipstream.md has the measurements behind the defaults.
import * as z from 'zod';
import { ReelseekError } from '../base/errors.ts';

const width = z.int().min(1).max(1000);
const ratio = z.union([z.number().nonnegative(), z.literal(Infinity)]);

const settingsSchema = z
  .strictObject({
    /** False is plain HNSW: every insertion is a fallback. */
    warmStart: z.boolean(),
    /** R. */
    fallbackRatio: ratio,
    /** T. */
    escalationThreshold: ratio,
    /** Δ↑ and Δ↓. With both at 0 the width stays at efR. */
    stepUp: z.int().min(0),
    stepDown: z.int().min(0),
    /** ef_min, ef_max and efR. */
    minWidth: width,
    maxWidth: width,
    initialWidth: width,
    /** efC: the beam of an insertion that does not start warm. */
    fallbackWidth: width,
    /** The beam that links a node into an upper layer. */
    upperWidth: width,
    /** What the proximity ratio and the segmentation measure with. */
    metric: z.enum(['l2', 'squared']),
    /** The ratio's denominator: the mean distance to the selected neighbours, or to the nearest candidates. */
    localScale: z.enum(['neighbours', 'candidates']),
    /** The share of its width that a beam in layer 0 takes. It is 1 in the paper, and whenever warm starts are off. */
    beamShare: z.number().positive().max(1),
    /** A warm start follows if its step is under this share of the distance at which descents land. At 0 none does. */
    followWithin: z.number().nonnegative(),
    /** One that follows makes no search if it is this near to the last frame that did, as a share of the same distance. */
    rideWithin: z.number().nonnegative(),
  })
  .refine((s) => s.minWidth <= s.initialWidth && s.initialWidth <= s.maxWidth, 'efR must lie between the clamps');

export type IndexSettings = z.infer<typeof settingsSchema>;

/** Algorithms 1 and 2 as the paper gives them. */
const PAPER: IndexSettings = {
  warmStart: true,
  fallbackRatio: 2,
  escalationThreshold: 1.5,
  stepUp: 4,
  stepDown: 1,
  minWidth: 8,
  maxWidth: 32,
  initialWidth: 32,
  fallbackWidth: 200,
  upperWidth: 200,
  metric: 'l2',
  localScale: 'neighbours',
  beamShare: 1,
  followWithin: 0,
  rideWithin: 0,
};

export const DEFAULT_SETTINGS: Readonly<IndexSettings> = {
  ...PAPER,
  fallbackWidth: 32,
  upperWidth: 32,
  beamShare: 0.5,
  followWithin: 0.7,
  rideWithin: 0.4,
};

export const PRESETS: Readonly<Record<'default' | 'paper' | 'hnsw', Readonly<IndexSettings>>> = {
  default: DEFAULT_SETTINGS,
  paper: PAPER,
  hnsw: { ...PAPER, warmStart: false },
};

export function checkedSettings(settings: IndexSettings): IndexSettings {
  const parsed = settingsSchema.safeParse(settings);
  if (!parsed.success) throw new ReelseekError('invalid', `Bad index settings:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}
