import * as z from 'zod';

const widthSchema = z.int().min(1).max(200);

export const controllerSettingsSchema = z
  .strictObject({
    fallbackRatio: z
      .number()
      .positive()
      .max(100)
      .describe('R: above this proximity ratio the warm start is abandoned.'),
    escalationThreshold: z
      .number()
      .positive()
      .max(100)
      .describe('T: above this ratio the beam widens, and at or below it the beam narrows.'),
    stepUp: z.int().min(1).max(64),
    stepDown: z.int().min(1).max(64),
    minWidth: widthSchema,
    maxWidth: widthSchema,
    initialWidth: widthSchema,
  })
  .refine((settings) => settings.escalationThreshold <= settings.fallbackRatio, 'T cannot be above R')
  .refine(
    ({ minWidth, initialWidth, maxWidth }) => minWidth <= initialWidth && initialWidth <= maxWidth,
    'The first width must lie between the clamps',
  );
export type ControllerSettings = z.infer<typeof controllerSettingsSchema>;

export const insertionSchema = z.strictObject({
  sequence: z
    .number()
    .describe('Counts every insertion since the totals began, so a jump marks insertions that were thinned out.'),
  frameId: z.number().describe('For `locateFrame`.'),
  thread: z.number(),
  ratio: z.number().nullable().describe('The proximity ratio. Null where there was no cache to compare with.'),
  width: z.number().describe('The controller’s width for a warm start, and the full width otherwise.'),
  beam: z
    .number()
    .describe(
      'The candidates that its search kept, which is a share of the width. 0 for a near copy, which makes no search.',
    ),
  followed: z
    .boolean()
    .describe('It was so like the frame before that it started from there alone, and skipped the upper layers.'),
  action: z.enum(['contract', 'escalate', 'fallback', 'cut']).describe('`cut` is the first insertion of a segment.'),
  distances: z.number(),
});
export type Insertion = z.infer<typeof insertionSchema>;

export const controllerStateSchema = z
  .strictObject({
    settings: controllerSettingsSchema,
    defaults: controllerSettingsSchema,
    threads: z.number(),
    counts: z.record(insertionSchema.shape.action, z.number()),
    warmStartRate: z.number(),
    followRate: z.number().describe('The share of all insertions that followed the frame before.'),
    meanWidth: z.number().describe('These two are over the warm starts.'),
    meanBeam: z.number(),
    insertsPerSecond: z.number().describe('While inserting: time spent waiting for frames is left out.'),
    distancesSaved: z
      .number()
      .describe(
        'An estimate, from 0 to 1: the distances computed, against what this stream’s full-width insertions cost.',
      ),
    histogram: z
      .strictObject({ binWidth: z.number(), counts: z.array(z.number()), fitted: z.array(z.number()).nullable() })
      .describe(
        'The last bin also holds every larger ratio. `fitted` is the Erlang(2) model’s expected count for each bin.',
      ),
    tail: z.strictObject({ zeroMass: z.number(), scale: z.number() }).nullable(),
    rebuild: z.strictObject({ done: z.number(), total: z.number() }).nullable(),
    insertions: z
      .array(insertionSchema)
      .describe(
        'From `controller`, the latest ones. In an event, those since the last event: a bounded, unbroken run.',
      ),
  })
  .describe('Totals cover every insertion since the library was opened or last rebuilt, thinned or not.');
export type ControllerState = z.infer<typeof controllerStateSchema>;

export const calibrationReportSchema = z.strictObject({
  settings: controllerSettingsSchema,
  targetRecall: z.number(),
  measuredRecall: z.number(),
  reached: z.boolean(),
  meanWidth: z.number(),
  predictedWidth: z.number(),
  warmStartRate: z.number(),
  predictedWarmStartRate: z.number(),
});
export type CalibrationReport = z.infer<typeof calibrationReportSchema>;
