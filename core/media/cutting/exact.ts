// Re-encodes just the frames of a cut as an MP4, with every sound track.
import { everyFrameOnce } from '../arguments.ts';
import type { OpenCut, Written } from './cut.ts';
import { encodeArguments, evenSize, soundChain } from '../encode.ts';
import type { Ffmpeg } from '../find.ts';
import { MP4 } from './containers.ts';
import { countAt, type CutFrames, framesOf, leewayAt, steadyRate, withFirstFrameShown } from './frames.ts';
import { withSoundClock } from './packets.ts';
import { fitsAac, leftOut, toAacLayout } from './sound-tracks.ts';
import { finishMetadata, metadataArguments } from './metadata.ts';
import { type OnSeconds, write } from './write.ts';

export const QUALITY = ['-preset', 'veryfast', '-crf', '17'];
const KILOBITS_A_CHANNEL = 96;

/** Filters that pad or trim sound to a length. */
export function lasting(seconds: number): string {
  return `apad,atrim=end=${seconds.toFixed(6)}`;
}

/** Each frame keeps its own time. FFmpeg would give the last no length, and players would then drop it. */
function variableTiming(ffmpeg: Ffmpeg, { start, end, times, shortestGap }: CutFrames, rate: string): string[] {
  const [last, length] = [times.at(-1)! - start - shortestGap / 2, end - start].map((time) => time.toFixed(6));
  const duration = `if(gt(PTS*TB,${last}),max(1,${length}/TB-PTS),${shortestGap.toFixed(6)}/TB)`;
  return [
    ...everyFrameOnce(ffmpeg),
    '-x264-params',
    `fps=${rate}`,
    '-bsf:v',
    `setts=pts=PTS:dts=DTS:duration='${duration}'`,
  ];
}

export async function cutExactly(ffmpeg: Ffmpeg, cut: OpenCut, path: string, onSeconds?: OnSeconds): Promise<Written> {
  const found = await framesOf(ffmpeg, cut);
  const rate = steadyRate(cut.video, found);
  const frames = withFirstFrameShown(found, rate);
  const metadata = cut.metadataAt(frames.start, rate);
  // Timecode counts frames at one rate, and builds before 5.1 cannot set a frame's length.
  const staysVariable = frames.pace === 'variable' && ffmpeg.hasFpsMode && metadata.timecode === null;
  const count = countAt(frames, rate);
  const seconds = staysVariable ? frames.end - frames.start : (count * rate[1]) / rate[0];

  const sounds = cut.streams.sounds.filter(({ decodable }) => decodable);
  const video = withSoundClock(cut, sounds);
  const size = evenSize(video);
  const heard = { start: frames.start, end: frames.start + seconds };
  const args = [
    ...(await encodeArguments(ffmpeg, video, {
      ...frames,
      firstFrame: frames.times[0],
      size,
      steady: staysVariable ? undefined : { rate, count, leeway: leewayAt(frames, rate) },
      sounds: sounds.map(
        (sound) => `${soundChain(video, sound.index, heard)},${toAacLayout(sound)},${lasting(seconds)}`,
      ),
    })),
    ...(staysVariable ? variableTiming(ffmpeg, frames, rate.join('/')) : ['-r', rate.join('/')]),
    ...[...QUALITY, '-c:a', 'aac'],
    ...sounds.flatMap((sound, at) => [`-b:a:${at}`, `${KILOBITS_A_CHANNEL * (fitsAac(sound) ? sound.channels : 2)}k`]),
    ...metadataArguments(metadata, MP4, sounds),
  ];
  await write(ffmpeg, args, path, onSeconds);
  await finishMetadata(metadata, MP4, path);
  const mixedDown = sounds.filter((sound) => !fitsAac(sound));
  return {
    start: frames.start,
    expected: {
      seconds: [seconds, seconds],
      size,
      frames: staysVariable ? null : count,
      sounds: sounds.map(() => seconds),
      metadata,
    },
    notes: [
      ...mixedDown.map(({ channels }) => `A sound track of ${channels} channels was mixed down to stereo.`),
      ...leftOut(cut.streams, sounds),
    ],
  };
}
