// Decodes a stretch of one sound track for listening to.
import type { VideoInfo } from '../base/video-info.ts';
import { preamble, timestampOf, videoInput } from './arguments.ts';
import type { Ffmpeg } from './find.ts';
import { run } from './process.ts';
import type { SoundStream } from './streams.ts';
import { CAUSES, unreadable } from './unreadable.ts';

export const SOUND_RATE = 16_000;

export type SoundTrack = Pick<SoundStream, 'index' | 'channels' | 'layout'>;

/** Some containers land a little after the time that they are sent to. */
const SEEK_MARGIN = 2;
export const MOST_CHANNELS = 16;
/** A surround mix is one scene, whereas the channels of any other track may be separate microphones. */
const SURROUND = /^[5-7]\./;

function mixing({ channels, layout }: SoundTrack): { count: number; filters: string[] } {
  if (SURROUND.test(layout ?? '')) return { count: 1, filters: [] };
  if (channels <= MOST_CHANNELS) return { count: channels, filters: [] };
  const kept = Array.from({ length: MOST_CHANNELS }, (_, channel) => `c${channel}=c${channel}`);
  return { count: MOST_CHANNELS, filters: [`pan=${MOST_CHANNELS}c|${kept.join('|')}`] };
}

function channelsIn(bytes: Buffer, count: number): Float32Array[] {
  const length = Math.floor(bytes.length / 2 / count);
  const interleaved = new Int16Array(bytes.buffer, bytes.byteOffset, length * count);
  return Array.from({ length: count }, (_, channel) => {
    const samples = new Float32Array(length);
    for (let at = 0; at < length; at++) samples[at] = interleaved[at * count + channel]! / 2 ** 15;
    return samples;
  });
}

/** The samples of each channel. The first is at `from`, gaps are filled with silence, and they stop where the track does. */
export async function readSound(
  ffmpeg: Ffmpeg,
  video: VideoInfo,
  track: SoundTrack,
  { from, to }: { from: number; to: number },
): Promise<Float32Array[]> {
  const { count, filters } = mixing(track);
  const chain = [
    `atrim=start=${timestampOf(video, from)}:end=${timestampOf(video, to)}`,
    `asetpts='max(0,PTS-(${timestampOf(video, from)})/TB)'`,
    ...filters,
    `aresample=${SOUND_RATE}:async=1:first_pts=0`,
  ];
  const args = [
    ...preamble('error'),
    ...['-threads', '1', '-filter_threads', '1'],
    ...videoInput(ffmpeg, video, video.seekable ? from - SEEK_MARGIN : 0),
    ...['-map', `0:${track.index}`, '-af', chain.join(','), '-ac', String(count), '-t', (to - from).toFixed(6)],
    ...['-flush_packets', '0', '-f', 's16le', 'pipe:1'],
  ];
  const { ok, output, errors } = await run(ffmpeg.path, args, ffmpeg);
  if (ok || (output.length > 0 && !errors.at(-1)?.startsWith('ended by'))) return channelsIn(output, count);
  const isGone = errors.some((error) => error.includes('No such file'));
  throw unreadable(
    video.path,
    isGone ? CAUSES.missing : `its sound could not be decoded (${errors[0] ?? 'no cause given'})`,
  );
}
