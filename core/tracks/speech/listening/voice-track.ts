// Finds the sound track to play: a screen recorder or a camera may have the voice on its second, and silence on its first.
import type { VideoInfo } from '../../../base/video-info.ts';
import type { Ffmpeg } from '../../../media/find.ts';
import type { SoundTrack } from '../../../media/sound.ts';
import { openDetector } from './detector.ts';
import { microphonesOf } from './microphones.ts';
import { secondsOfVoice } from './pieces.ts';

export interface Audition {
  ffmpeg: Ffmpeg;
  video: VideoInfo;
  /** The one to prefer comes first. */
  tracks: SoundTrack[];
  from: number;
}

const LISTENED_SECONDS = 12;
/** A later track must have this many more seconds of voice. Two microphones in one room are much alike. */
const CLEAR_LEAD = 0.5;
/** Counted as seconds of voice, so that any sound is better than none. */
const SILENT = -1;

/** The index of the stream with the most voice, or else of the first that is not silent. */
export async function trackWithVoice({ ffmpeg, video, tracks, from }: Audition): Promise<number> {
  const detector = await openDetector();
  const stretch = { from, to: Math.min(video.duration, from + LISTENED_SECONDS) };
  let best = { index: tracks[0]!.index, voice: SILENT };
  try {
    for (const track of tracks) {
      const { microphones } = await microphonesOf({ ffmpeg, video }, [{ ...track, foreign: false }], stretch);
      let voice = SILENT;
      for (const { samples } of microphones) voice = Math.max(voice, secondsOfVoice(await detector.detect(samples)));
      if (voice > best.voice + CLEAR_LEAD) best = { index: track.index, voice };
    }
  } finally {
    await detector.close();
  }
  return best.index;
}
