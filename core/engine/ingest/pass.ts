// One stage of indexing as the scheduler sees it. The pictures and every other track implement this.
import type { VideoInfo } from '../../base/video-info.ts';
import type { WaitingVideo } from '../../library/waiting.ts';
import type { Span } from '../../media/sampling.ts';
import type { Stage } from '../contract/tracks.ts';
import type { Lane } from './lane.ts';

export interface Plan {
  video: VideoInfo;
  /** The spans that are still to be read, by their number. */
  todo: Map<number, Span>;
  /** Frames a second, where the stage samples pictures. */
  rate?: number;
  /** The shares of the video that are done before and after this plan, where it is one of several. */
  shares?: [before: number, after: number];
}

/** What is held against a video in one stage. */
export interface Trouble {
  crashes: number;
  error: string | null;
}

/** Stores what a worker has read, whole or not at all. Returns the frames embedded, or null if it is no longer wanted. */
export type Keep = () => Promise<number | null>;

export interface Pass {
  stage: Stage;
  /** Its usual time on a second of footage, as a multiple of the pictures'. */
  cost: number;
  /** The online videos with work left, among these or among all. */
  waiting(videoIds?: readonly number[]): WaitingVideo[];
  /** Opens the video if need be, without storing anything. Null leaves the video alone. */
  open(lane: Lane, videoId: number, path: string): Promise<VideoInfo | null>;
  /** `rate` counts for a video that has not been started. */
  plan(videoId: number, video: VideoInfo, rate: number): Plan;
  /** Loads the models. It is apart from `read`, so that a model that cannot load is not blamed on a file. */
  prepare(lane: Lane): Promise<void>;
  read(lane: Lane, videoId: number, plan: Plan, spanNumber: number, onTime: (time: number) => void): Promise<Keep>;
  troubleOf(videoId: number): Trouble;
  blame(videoId: number, trouble: Partial<Trouble>): void;
}
