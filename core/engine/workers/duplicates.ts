// Sketches videos and compares their frames.
import { constants } from 'node:os';
import { Confirmer } from '../../duplicates/confirm.ts';
import { type Sampled, withThumbnails } from '../../duplicates/recording.ts';
import { type Sketch, sketchOf } from '../../duplicates/sketch.ts';
import { Thumbnails } from '../../library/thumbnails.ts';
import type { Ffmpeg } from '../../media/find.ts';
import { lowerPriority } from '../processes/priority.ts';
import { serve } from '../processes/serve.ts';

interface Comparison {
  ffmpeg: Ffmpeg;
  thumbnailsPath: string;
  pair: [Sampled, Sampled];
  quarters: number;
}

let confirmer: Confirmer | undefined;

const methods = {
  sketch: (thumbnail: Uint8Array): Sketch => sketchOf(thumbnail),

  async isOneRecording({ ffmpeg, thumbnailsPath, pair: [a, b], quarters }: Comparison): Promise<boolean> {
    confirmer ??= new Confirmer(ffmpeg);
    const thumbnails = new Thumbnails(thumbnailsPath, 'read');
    try {
      return await confirmer.isOneRecording(withThumbnails(a, thumbnails), withThumbnails(b, thumbnails), quarters);
    } finally {
      thumbnails.close();
    }
  },
};

export type DuplicatesWorker = typeof methods;

lowerPriority(constants.priority.PRIORITY_BELOW_NORMAL);
serve(methods);
