// What searching is given by the engine: the library, and the work that is done in other processes.
import type { IdRange } from '../base/id-ranges.ts';
import type { Model } from '../embedding/model-folder.ts';
import type { Frame, SearchRequest } from '../engine/contract/search.ts';
import type { IndexedTrackName } from '../engine/contract/tracks.ts';
import type { Video } from '../engine/contract/videos.ts';
import type { Library } from '../library/library.ts';
import type { Store } from '../library/stores.ts';
import type { VideoRecord } from '../library/videos.ts';
import type { Nearest } from './moments.ts';

export interface IndexRequest {
  /** `draft` is the quick answer that `auto` sends ahead. `whole` reads every code, however large the library. */
  mode: NonNullable<SearchRequest['mode']> | 'draft' | 'whole';
  hasWords: boolean;
  within: IdRange[] | undefined;
}

export interface SearchContext {
  library: Library;
  isOn(track: IndexedTrackName): boolean;
  modelOf(store: Store): Promise<Model>;
  indexOf(store: Store, request: IndexRequest): Nearest;
  embedText(model: Model, text: string): Promise<{ vector: Float32Array; ignoredWords: string[] }>;
  embedPhoto(model: Model, file: Buffer): Promise<Float32Array>;
  embedFrame(model: Model, frame: Frame): Promise<Float32Array>;
  packedLensOf(model: Model): Promise<Float32Array>;
  /** Of the video's copies, the one under `folder` is named. */
  describeVideo(record: VideoRecord, folder?: string): Promise<Video>;
}
