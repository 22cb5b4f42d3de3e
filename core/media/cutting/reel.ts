// Joins cuts into one video, with one stereo sound track, or into a GIF.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { limitedTo, scaled, type Size } from '../../base/picture.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { fileUrl } from '../arguments.ts';
import type { OpenCut, Expected } from './cut.ts';
import { encodeArguments, evenSize, soundChain } from '../encode.ts';
import type { Ffmpeg } from '../find.ts';
import type { SoundStream } from '../streams.ts';
import { MP4 } from './containers.ts';
import { lasting, QUALITY } from './exact.ts';
import { framesOf, leewayAt } from './frames.ts';
import { withSoundClock } from './packets.ts';
import { toStereo, tracksToMix } from './sound-tracks.ts';
import { finishMetadata, metadataArguments } from './metadata.ts';
import { type OnSeconds, write } from './write.ts';

export interface Joining {
  /** An empty folder for the parts. */
  scratch: string;
  onSeconds?: OnSeconds;
}

interface Shape {
  size: Size;
  rate: VideoInfo['frameRate'];
  /** The encoder's options for a part that lasts so long. */
  quality: (seconds: number) => string[];
}

export interface ReelFormat extends Shape {
  /** In bits a second. */
  soundBits: number;
}

const FULL_SOUND_BITS = 192_000;

/** A GIF counts in hundredths of a second, so 12.5 frames a second is kept exactly. */
export const GIF = { longestSide: 480, rate: [25, 2] as VideoInfo['frameRate'] };

/** `amix` divides by the number of tracks, which would halve a microphone that has a silent track beside it. */
function mixOf(video: VideoInfo, sounds: readonly SoundStream[], start: number, seconds: number): string {
  const heard = { start, end: start + seconds };
  const chains = sounds.map(
    (sound) => `${soundChain(video, sound.index, heard)},${toStereo(sound)},${lasting(seconds)}`,
  );
  if (chains.length < 2) return chains[0] ?? `anullsrc=r=48000:cl=stereo,${lasting(seconds)}`;
  const inputs = chains.map((_, at) => `[track${at}]`);
  const mix = `amix=inputs=${chains.length},volume=${chains.length},alimiter=level=0,${lasting(seconds)}`;
  return `${chains.map((chain, at) => chain + inputs[at]).join(';')};${inputs.join('')}${mix}`;
}

/** Encodes each cut to one shape. Returns the input that plays them in turn, where the first began, and their frames. */
async function writeParts(
  ffmpeg: Ffmpeg,
  cuts: readonly OpenCut[],
  { size, rate, quality, withSound }: Shape & { withSound: boolean },
  { scratch, onSeconds }: Joining,
): Promise<{ input: string[]; start: number; count: number }> {
  const secondsOf = (count: number): number => (count * rate[1]) / rate[0];
  const list: string[] = [];
  const starts: number[] = [];
  let done = 0;
  for (const [index, cut] of cuts.entries()) {
    const frames = await framesOf(ffmpeg, cut);
    const count = Math.max(1, Math.round((frames.end - frames.start) / secondsOf(1)));
    const sounds = withSound ? tracksToMix(cut.streams) : [];
    const video = withSoundClock(cut, sounds);
    const encode = await encodeArguments(ffmpeg, video, {
      ...frames,
      firstFrame: frames.times[0],
      size: evenSize(scaled(video, Math.min(size.width / video.width, size.height / video.height))),
      steady: { rate, count, leeway: leewayAt(frames, rate), canvas: size },
      sounds: withSound ? [mixOf(video, sounds, frames.start, secondsOf(count))] : [],
    });
    // The parts hold plain PCM, because AAC's padding would put a gap at every join.
    const part = [...encode, '-r', rate.join('/'), ...quality(secondsOf(count)), '-c:a', 'pcm_s16le', '-f', 'mov'];
    await write(ffmpeg, part, join(scratch, `${index}.mov`), (at) => onSeconds?.(secondsOf(done) + at));
    list.push(`file ${index}.mov`, `duration ${secondsOf(count).toFixed(6)}`);
    starts.push(frames.start);
    done += count;
  }
  const listPath = join(scratch, 'parts.txt');
  await writeFile(listPath, list.join('\n'));
  return { input: ['-f', 'concat', '-safe', '0', '-i', listPath], start: starts[0]!, count: done };
}

/** The size of the first cut, with no loss that can be seen or heard. */
export function fullQuality(cuts: readonly OpenCut[], rate: VideoInfo['frameRate']): ReelFormat {
  return { size: evenSize(cuts[0]!.video), rate, quality: () => QUALITY, soundBits: FULL_SOUND_BITS };
}

/** The reel has the date and place of its first cut. */
export async function cutReel(
  ffmpeg: Ffmpeg,
  cuts: readonly OpenCut[],
  format: ReelFormat,
  path: string,
  joining: Joining,
): Promise<Expected> {
  const { size, rate, soundBits } = format;
  const { input, start, count } = await writeParts(ffmpeg, cuts, { ...format, withSound: true }, joining);
  const metadata = { ...cuts[0]!.metadataAt(start, rate), timecode: null, camera: {} };
  const codecs = ['-c:v', 'copy', '-c:a', 'aac', '-b:a', String(soundBits)];
  await write(ffmpeg, [...input, ...codecs, ...metadataArguments(metadata, MP4, [])], path);
  await finishMetadata(metadata, MP4, path);
  const seconds = (count * rate[1]) / rate[0];
  return { seconds: [seconds, seconds], size, frames: count, sounds: [seconds], metadata };
}

/** A small picture that loops, in the 256 colours that suit these cuts best. */
export async function cutGif(
  ffmpeg: Ffmpeg,
  cuts: readonly OpenCut[],
  path: string,
  joining: Joining,
): Promise<{ size: Size; seconds: number }> {
  const size = evenSize(limitedTo(cuts[0]!.video, GIF.longestSide));
  const shape = { size, rate: GIF.rate, quality: () => QUALITY, withSound: false };
  const { input, count } = await writeParts(ffmpeg, cuts, shape, joining);
  const palette = join(joining.scratch, 'palette.png');
  const toRgb = 'scale=in_color_matrix=bt709:in_range=tv,format=bgra';
  await write(ffmpeg, [...input, '-vf', `${toRgb},palettegen`, '-update', '1'], palette);
  const graph = `[0:v]${toRgb}[picture];[picture][1:v]paletteuse=dither=bayer:bayer_scale=4:diff_mode=rectangle`;
  const inputs = [...input, '-pattern_type', 'none', '-f', 'image2', '-i', fileUrl(palette)];
  await write(ffmpeg, [...inputs, '-filter_complex', graph, '-r', GIF.rate.join('/'), '-loop', '0', '-f', 'gif'], path);
  return { size, seconds: (count * GIF.rate[1]) / GIF.rate[0] };
}
