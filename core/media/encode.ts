// The arguments that re-encode a stretch of a video as upright SDR H.264, for playback and for export.
import { limitedTo, type Size } from '../base/picture.ts';
import type { VideoInfo } from '../base/video-info.ts';
import { FINE_TIME, timestampOf, videoInput } from './arguments.ts';
import { reliableSeek, TIMING_PIXELS, TOLERANCE } from './decode.ts';
import { pictureFilters } from './filters.ts';
import type { Ffmpeg } from './find.ts';
import { frameAt } from './still.ts';

interface Bounds {
  start: number;
  end: number;
}

/** Exactly `count` frames at a constant rate. */
export interface Steady {
  rate: VideoInfo['frameRate'];
  count: number;
  /** How early a frame may be shown, so that one that is a little late still gets its turn. */
  leeway?: number;
  /** A larger picture to centre it in. */
  canvas?: Size;
}

export interface Stretch extends Bounds {
  size: Size;
  /** When the frame that shows at `start` began, and where to seek for it. They are looked up if left out. */
  firstFrame?: number;
  seek?: number;
  /** Without it, each frame keeps its own time. */
  steady?: Steady;
  /** Added to the end of the picture's chain. */
  videoFilters?: string[];
  /** A graph for each sound track of the output. Without it, the video's first track is given in stereo. */
  sounds?: string[];
}

/** H.264 in 4:2:0 needs an even width and height. */
export function evenSize({ width, height }: Size): Size {
  return { width: Math.max(2, width - (width % 2)), height: Math.max(2, height - (height % 2)) };
}

function trimmed(video: VideoInfo, { start, end }: Bounds): string {
  return `start=${timestampOf(video, start - TOLERANCE)}:end=${timestampOf(video, end - TOLERANCE)}`;
}

function shifted(video: VideoInfo, start: number): string {
  return `'max(0,PTS-(${timestampOf(video, start)})/TB)'`;
}

/** The picture is laid over a black one, as that holds a last frame for as long as is asked, which `fps` does not. */
function steadyFilters({ rate, count, leeway = TOLERANCE, canvas }: Steady, size: Size): string[] {
  const { width, height } = canvas ?? size;
  const ground = `color=black:s=${width}x${height}:r=${rate.join('/')},trim=end_frame=${count}[ground]`;
  const early = `setpts=PTS-${leeway.toFixed(6)}/TB[moving]`;
  return [`${early};${ground};[ground][moving]overlay=(W-w)/2:(H-h)/2`, `trim=end_frame=${count}`, 'setsar=1'];
}

/** A stretch of one sound track at 48 kHz, with silence where it has gaps. */
export function soundChain(video: VideoInfo, stream: number, bounds: Bounds): string {
  const timing = `atrim=${trimmed(video, bounds)},asetpts=${shifted(video, bounds.start)}`;
  return `[0:${stream}]${timing},aresample=48000:async=1:first_pts=0`;
}

/** Inputs, filters and the video encoder. The output's time 0 is `start`, with the frame that is showing then. */
export async function encodeArguments(ffmpeg: Ffmpeg, video: VideoInfo, stretch: Stretch): Promise<string[]> {
  const { start, end, size, steady, videoFilters = [] } = stretch;
  const firstFrame = stretch.firstFrame ?? (await frameAt(ffmpeg, video, start, limitedTo(video, TIMING_PIXELS))).time;
  const seek = stretch.seek ?? (await reliableSeek(ffmpeg, video, firstFrame)).seek;
  const picture = [
    FINE_TIME,
    `trim=${trimmed(video, { start: firstFrame, end: Math.max(end, firstFrame + 3 * TOLERANCE) })}`,
    `setpts=${shifted(video, start)}`,
    ...pictureFilters(ffmpeg, video, size),
    'scale=out_color_matrix=bt709:out_range=tv',
    'format=yuv420p',
    ...(steady ? steadyFilters(steady, size) : []),
    ...videoFilters,
  ];
  const stereo = video.audio && `${soundChain(video, video.audio.stream, stretch)},aformat=channel_layouts=stereo`;
  const sounds = stretch.sounds ?? (stereo ? [stereo] : []);
  const chains = [
    `[0:${video.stream}]${picture.join(',')}[picture]`,
    ...sounds.map((sound, at) => `${sound}[sound${at}]`),
  ];
  // Before release 6, the output of a graph with one input inherits that input's display matrix, and would be turned twice.
  if (!ffmpeg.hasDisplayRotation && !sounds.some((sound) => sound.startsWith('[0:')))
    chains.push(`[0:${video.stream}]nullsink`);
  return [
    ...videoInput(ffmpeg, video, seek),
    ...['-filter_complex', chains.join(';')],
    ...['-map', '[picture]', ...sounds.flatMap((_, at) => ['-map', `[sound${at}]`])],
    ...['-map_metadata', '-1', '-map_chapters', '-1'],
    // Sound waits here for the first picture, which a held frame can put off for long.
    ...['-max_muxing_queue_size', '1000000', '-c:v', 'libx264'],
    ...['-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'bt709', '-color_range', 'tv'],
  ];
}
