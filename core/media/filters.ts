// The one recipe for a correct picture. Indexing, thumbnails, stills, playback and export all use it, so they agree.
import type { Size } from '../base/picture.ts';
import type { Orientation, VideoInfo } from '../base/video-info.ts';
import type { Ffmpeg } from './find.ts';

export function uprightFilters({ transpose, flipX, flipY }: Orientation): string[] {
  return [transpose && 'transpose=cclock_flip', flipX && 'hflip', flipY && 'vflip'].filter(
    (filter) => filter !== false,
  );
}

/** Scales to `size`. Should the picture change shape partway through the file, it is fitted inside and not stretched. */
function scaleTo({ width, height }: Size, shape: number): string {
  const same = `lt(abs(dar/${shape.toFixed(6)}-1),0.05)`;
  const side = (full: number, fitted: string): string =>
    `'if(${same},${full},max(2,2*trunc(min(${full},${fitted})/2)))'`;
  return `scale=w=${side(width, `${height}*dar`)}:h=${side(height, `${width}/dar`)}:flags=bicubic+accurate_rnd+full_chroma_int`;
}

/** HDR's reference white of 203 nits comes out as a light grey, and brighter parts roll off. */
function toneMap(ffmpeg: Ffmpeg, hdr: 'hlg' | 'pq'): string[] {
  if (!ffmpeg.hasZscale)
    return [
      'format=yuv444p10le',
      'colorspace=iall=bt2020:irange=tv:all=bt709:format=yuv444p',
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

/** From decoded frames to upright sRGB of exactly `size`. It shrinks first, so the other steps have little to do. */
export function pictureFilters(ffmpeg: Ffmpeg, video: VideoInfo, size: Size): string[] {
  const { orientation, colour } = video;
  const stored = orientation.transpose ? { width: size.height, height: size.width } : size;
  const shape = orientation.transpose ? video.height / video.width : video.width / video.height;
  const source = `in_color_matrix=${colour.matrix}:in_range=${colour.fullRange ? 'pc' : 'tv'}`;
  return [
    ...(video.interlaced ? ['yadif=deint=interlaced'] : []),
    `${scaleTo(stored, shape)}:${source}${colour.hdr ? `:out_color_matrix=${colour.matrix}:out_range=tv` : ''}`,
    ...(colour.hdr ? toneMap(ffmpeg, colour.hdr) : []),
    'format=rgb24',
    'setsar=1',
    `pad=${stored.width}:${stored.height}:(ow-iw)/2:(oh-ih)/2`,
    ...uprightFilters(orientation),
  ];
}
