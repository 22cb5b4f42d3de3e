// Two types that programs both build and read, and that gained fields after the first release. A first-release program
// leaves those fields out, and a later one reads them as always there. Only an optional `any` lets both compile.
// What the index itself takes and returns keeps the exact types.
import type { IndexSettings as ExactSettings } from './settings.ts';
import type { Trace as ExactTrace } from './trace.ts';

type WithLaterFields<Exact, Later extends keyof Exact> = Omit<Exact, Later> & {
  // oxlint-disable-next-line typescript/no-explicit-any -- see above
  [Field in keyof Pick<Exact, Later>]?: any;
};

/** A setting that is left out takes its default. `StreamIndex['settings']` has them all, with their exact types. */
export type IndexSettings = WithLaterFields<ExactSettings, 'beamShare' | 'followWithin' | 'rideWithin'>;

/** `Inserted['trace']` has every column, with its exact type. */
export type Trace = WithLaterFields<ExactTrace, 'beam' | 'followed'>;
