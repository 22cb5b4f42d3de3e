// The sounds of a video in which a voice may be: each track, and each channel that has a sound of its own.
import { codeOf } from '../../../base/errors.ts';
import { readSound, type SoundTrack } from '../../../media/sound.ts';
import type { ReadTask } from '../../track.ts';
import { isSilent } from './loudness.ts';

export interface TaggedTrack extends SoundTrack {
  /** Its tag names a language other than English. Tags are often wrong, so it is still heard, but last. */
  foreign: boolean;
}

export interface Microphone {
  samples: Float32Array;
  foreign: boolean;
}

/** The correlation above which two sounds are the same one. Two unrelated channels each have 0.71 with their mix. */
const ALIKE = 0.8;
/** Every so many samples say as much about that as all of them. */
const STRIDE = 17;

function areAlike(a: Float32Array, b: Float32Array): boolean {
  let [both, first, second] = [0, 0, 0];
  for (let at = 0; at < Math.min(a.length, b.length); at += STRIDE) {
    both += a[at]! * b[at]!;
    first += a[at]! ** 2;
    second += b[at]! ** 2;
  }
  return a.length === b.length && Math.abs(both) > ALIKE * Math.sqrt(first * second);
}

function mixOf(channels: readonly Float32Array[]): Float32Array {
  const [mix, share] = [new Float32Array(channels[0]!.length), 1 / channels.length];
  for (const samples of channels) addTo(mix, samples, share);
  return mix;
}

function addTo(mix: Float32Array, samples: Float32Array, share: number): void {
  for (let at = 0; at < mix.length; at++) mix[at]! += samples[at]! * share;
}

/**
 * A mix is not enough: one channel may be timecode or loud music, and a miswired lead makes the two cancel out. A track
 * that cannot be decoded fails the video only if no other can.
 */
export async function microphonesOf(
  { ffmpeg, video }: Pick<ReadTask, 'ffmpeg' | 'video'>,
  tracks: readonly TaggedTrack[],
  stretch: { from: number; to: number },
): Promise<{ microphones: Microphone[]; failedTracks: number }> {
  const microphones: Microphone[] = [];
  const failures: unknown[] = [];
  for (const track of tracks) {
    const channels = await readSound(ffmpeg, video, track, stretch).catch((error: unknown) => {
      if (codeOf(error) !== 'unreadable') throw error;
      failures.push(error);
    });
    for (const samples of channels && channels.length > 1 ? [mixOf(channels), ...channels] : (channels ?? [])) {
      if (microphones.some((known) => areAlike(known.samples, samples)) || isSilent(samples)) continue;
      microphones.push({ samples, foreign: track.foreign });
    }
  }
  if (failures.length > 0 && failures.length === tracks.length) throw failures[0];
  return { microphones, failedTracks: failures.length };
}
