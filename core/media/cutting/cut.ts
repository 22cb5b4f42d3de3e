// What cutting takes and gives.
import type { Size } from '../../base/picture.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import type { ClipMetadata } from './metadata.ts';
import type { Streams } from '../streams.ts';

export interface Cut {
  video: VideoInfo;
  start: number;
  end: number;
}

/** A cut of a file whose streams have just been listed. */
export interface OpenCut extends Cut {
  streams: Streams;
  /** What a clip should say of itself if it begins at `time` and has this frame rate. */
  metadataAt: (time: number, rate: VideoInfo['frameRate']) => ClipMetadata;
}

/** What a new file is meant to hold, which `checkClip` compares it with. */
export interface Expected {
  seconds: [shortest: number, longest: number];
  /** As displayed. */
  size: Size;
  /** Null where the decoder decides how many there are. */
  frames: number | null;
  /** How long each sound track lasts, at least. */
  sounds: number[];
  metadata: ClipMetadata;
  dolbyVision?: boolean;
}

export interface Written {
  /** The time in the source at which the new file begins. */
  start: number;
  expected: Expected;
  /** What was converted or left out, each as a sentence. */
  notes: string[];
}
