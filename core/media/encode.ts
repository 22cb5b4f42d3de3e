// The arguments that re-encode a stretch of a video as upright SDR H.264, for playback and for export.
import type { Size } from '../base/picture.ts';
import type { VideoInfo } from '../base/video-info.ts';
import { FINE_TIME, timestampOf, videoInput } from './arguments.ts';
import { soundSeek, TOLERANCE } from './decode.ts';
import { pictureFilters } from './filters.ts';
import type { Ffmpeg } from './find.ts';

export interface Stretch {
  start: number;
  end: number;
  size: Size;
  /** Added to the end of each chain. */
  videoFilters?: string[];
  audioFilters?: string[];
  /** Gives a video with no sound a silent track. */
  alwaysSound?: boolean;
}

/** H.264 in 4:2:0 needs even sides. */
export function evenSize({ width, height }: Size): Size {
  return { width: Math.max(2, width - (width % 2)), height: Math.max(2, height - (height % 2)) };
}

/** Inputs, filters and the video encoder. The output's time 0 is `start`. */
export async function encodeArguments(ffmpeg: Ffmpeg, video: VideoInfo, stretch: Stretch): Promise<string[]> {
  const { start, end, size, videoFilters = [], audioFilters = [], alwaysSound } = stretch;
  const { seek } = await soundSeek(ffmpeg, video, start);
  const bounds = `start=${timestampOf(video, start - TOLERANCE)}:end=${timestampOf(video, end - TOLERANCE)}`;
  const shift = `'max(0,PTS-(${timestampOf(video, start)})/TB)'`;
  const picture = [
    FINE_TIME,
    `trim=${bounds}`,
    `setpts=${shift}`,
    ...pictureFilters(ffmpeg, video, size),
    'scale=out_color_matrix=bt709:out_range=tv',
    'format=yuv420p',
    ...videoFilters,
  ];
  const source = video.audio
    ? [`[0:${video.audio.stream}]atrim=${bounds}`, `asetpts=${shift}`, 'aresample=48000:async=1:first_pts=0']
    : ['anullsrc=r=48000', `atrim=end=${(end - start).toFixed(6)}`];
  const sound = [...source, 'aformat=channel_layouts=stereo', ...audioFilters];
  const hasSound = video.audio !== null || alwaysSound;
  const chains = [`[0:${video.stream}]${picture.join(',')}[picture]`];
  if (hasSound) chains.push(`${sound.join(',')}[sound]`);
  // Before release 6, the output of a graph with one input inherits that input's display matrix, and would be turned twice.
  if (!video.audio && !ffmpeg.hasDisplayRotation) chains.push(`[0:${video.stream}]nullsink`);
  return [
    ...videoInput(ffmpeg, video, seek),
    ...['-filter_complex', chains.join(';')],
    ...['-map', '[picture]', ...(hasSound ? ['-map', '[sound]'] : []), '-map_metadata', '-1', '-map_chapters', '-1'],
    ...['-max_muxing_queue_size', '4096', '-c:v', 'libx264'],
    ...['-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'bt709', '-color_range', 'tv'],
  ];
}
