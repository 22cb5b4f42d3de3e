// The entry point `reelseek/index`: a streaming vector index that knows nothing of video. See docs/api.md.
export type { IdRange } from '../base/id-ranges.ts';
export type { Audit } from './audit.ts';
export { type Action, ACTIONS } from './controller.ts';
export { bestFirst, type Hit, rerank, shortlistSize } from './hits.ts';
export { bestKernel, type KernelName } from './kernel.ts';
export { type Bits, shardCapacity } from './layout.ts';
export type { IndexSettings, Trace } from './published-types.ts';
export type { SearchOptions } from './searcher.ts';
export { DEFAULT_SETTINGS, PRESETS } from './settings.ts';
export { type CreateOptions, type Inserted, type OpenOptions, StreamIndex } from './stream-index.ts';
export { calibrate, type Calibration } from './calibrate.ts';
export { summarise, type TraceSummary } from './trace-summary.ts';
