// The one recipe for a correct picture. Indexing, thumbnails, stills, playback and export all use it, so they agree.
import { limitedTo, type Size, type WorkingSize } from '../base/picture.ts';
import type { Orientation, VideoInfo } from '../base/video-info.ts';
import type { Ffmpeg } from './find.ts';

export const THUMBNAIL_QUANTISER = 6;
const THUMBNAIL_SIDE = 320;
const EXACT = '+accurate_rnd+full_chroma_int';
const MAY_BE_TRANSPARENT = /^(yuva|gbrap|ya\d|rgba|bgra|argb|abgr|ayuv|vuya|pal8)/;
/** Unless tagged otherwise, these use the whole range of their numbers. */
const ALWAYS_FULL_RANGE = /^(gray|ya\d|mono|pal8|.?rgb|.?bgr|gbr|bayer)/;

export function uprightFilters({ transpose, flipX, flipY }: Orientation): string[] {
  return [transpose && 'transpose=cclock_flip', flipX && 'hflip', flipY && 'vflip'].filter(
    (filter) => filter !== false,
  );
}

/** Scales to `size`. Should the picture change shape partway through the file, it is fitted inside and not stretched. */
function scaleTo({ width, height, filter = 'bicubic' }: WorkingSize, shape: number, flags = EXACT): string {
  const same = `lt(abs(dar/${shape.toFixed(6)}-1),0.05)`;
  const side = (full: number, fitted: string): string =>
    `'if(${same},${full},max(2,2*trunc(min(${full},${fitted})/2)))'`;
  return `scale=w=${side(width, `${height}*dar`)}:h=${side(height, `${width}/dar`)}:flags=${filter}${flags}`;
}

/** HDR's reference white of 203 nits comes out as a light grey, and brighter parts roll off. */
function toneMap(ffmpeg: Pick<Ffmpeg, 'hasZscale'>, hdr: 'hlg' | 'pq', { width, height }: Size): string[] {
  if (!ffmpeg.hasZscale)
    return [
      'format=yuv444p10le',
      // This filter refuses an odd width or height.
      'pad=ceil(iw/2)*2:ceil(ih/2)*2',
      'colorspace=iall=bt2020:irange=tv:all=bt709:format=yuv444p',
      `crop='min(iw,${width})':'min(ih,${height})':0:0`,
      'scale=in_color_matrix=bt709',
    ];
  const transfer = hdr === 'hlg' ? 'arib-std-b67' : 'smpte2084';
  return [
    'format=yuv444p16le',
    `zscale=tin=${transfer}:min=2020_ncl:pin=2020:rin=limited:t=linear:p=2020:npl=203`,
    'format=gbrpf32le',
    'zscale=tin=linear:pin=2020:t=linear:p=709',
    'tonemap=mobius:param=0.5:peak=5:desat=0',
    'zscale=tin=linear:pin=709:t=709:p=709:r=full',
    'format=gbrp',
  ];
}

/** Whether deinterlacing looks at the frames around. A picture of half the height or less needs only one field. */
export function needsNeighbours(video: VideoInfo, size: Size): boolean {
  return video.interlaced && 2 * size.height > video.height;
}

/** Whether pictures of this size are too small to show block edges, so that a lone keyframe needs no loop filter. */
export function hidesBlocks(video: Size, size: Size): boolean {
  return 2 * size.width < video.width;
}

function deinterlace(video: VideoInfo, size: Size): string[] {
  if (!video.interlaced) return [];
  return needsNeighbours(video, size) ? ['yadif=deint=interlaced'] : ['field=top', 'setsar=sar/2'];
}

/** Brings the picture to `stored`, in any layout of pixels that becomes right as RGB. */
function shrink(ffmpeg: Pick<Ffmpeg, 'hasZscale'>, video: VideoInfo, stored: WorkingSize): string[] {
  const { orientation, colour, pixelFormat } = video;
  const shape = orientation.transpose ? video.height / video.width : video.width / video.height;
  const range = colour.fullRange || ALWAYS_FULL_RANGE.test(pixelFormat) ? 'pc' : 'tv';
  const source = `in_color_matrix=${colour.matrix}:in_range=${range}`;
  const toRgb = `scale=flags=bicubic${EXACT}:${source}`;
  const keeping = (levels: string): string => `out_color_matrix=${colour.matrix}:out_range=${levels}`;
  if (colour.hdr)
    return [`${scaleTo(stored, shape)}:${source}:${keeping('tv')}`, ...toneMap(ffmpeg, colour.hdr, stored)];
  // What is transparent is laid on black before shrinking, or its hidden colour would seep into the edges.
  if (MAY_BE_TRANSPARENT.test(pixelFormat) || video.decoder !== undefined)
    return [toRgb, 'format=rgba', 'format=gbrap', 'setrange=full', 'premultiply=inplace=1', scaleTo(stored, shape)];
  // FFmpeg shrinks much faster from YUV to YUV than to RGB.
  if (pixelFormat.startsWith('yuv') && 4 * stored.width * stored.height <= video.width * video.height)
    return [`${scaleTo(stored, shape, '')}:${source}:${keeping(range)}`, 'format=yuv444p', toRgb];
  return [`${scaleTo(stored, shape)}:${source}`];
}

/** From decoded frames to upright sRGB of exactly `size`. It shrinks first, so the other steps have little to do. */
export function pictureFilters(ffmpeg: Pick<Ffmpeg, 'hasZscale'>, video: VideoInfo, size: WorkingSize): string[] {
  const stored = video.orientation.transpose ? { ...size, width: size.height, height: size.width } : size;
  return [
    ...deinterlace(video, size),
    ...shrink(ffmpeg, video, stored),
    'format=rgb24',
    'setsar=1',
    `pad=${stored.width}:${stored.height}:(ow-iw)/2:(oh-ih)/2`,
    ...uprightFilters(video.orientation),
  ];
}

/** From a picture of `size` to what a thumbnail's JPEG encoder takes. */
export function thumbnailFilters(size: Size): string {
  const { width, height } = limitedTo(size, THUMBNAIL_SIDE);
  return `scale=${width}:${height}:out_color_matrix=bt601:out_range=pc,format=yuvj420p`;
}
