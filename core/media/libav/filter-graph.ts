// Turns decoded frames into pictures and thumbnails, with the same filters as the FFmpeg program is given.
import type { Size } from '../../base/picture.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import type { Frame } from '../decode.ts';
import { pictureFilters, THUMBNAIL_QUANTISER, thumbnailFilters } from '../filters.ts';
import {
  allocated,
  check,
  type CodecContext,
  type FilterGraph,
  type Libav,
  type RawFrame,
  setOptions,
} from './binding.ts';
import { Pool } from '../pool.ts';

const KEEP_REFERENCE = 8;
/** FFmpeg's unit of quality, for each step of the quantiser. */
const LAMBDA = 118;
const pool = new Pool<PictureGraph>(6);

class PictureGraph {
  readonly #libav: Libav;
  readonly #graph: FilterGraph;
  #encoder: CodecContext | undefined;
  #encoded = 0n;

  constructor(libav: Libav, description: string) {
    this.#libav = libav;
    this.#graph = allocated(libav.FilterGraph);
    this.#graph.nbThreads = 1;
    check(this.#graph.parse2(description), 'reading the filters');
    check(this.#graph.configSync(), 'setting up the filters');
  }

  filter(frame: RawFrame, thumbnails: boolean): { rgb: Buffer; jpeg: Buffer | null } {
    check(this.#graph.getFilter('buffer@frame').buffersrcAddFrameSync(frame, KEEP_REFERENCE), 'filtering');
    return {
      rgb: this.#output('picture', (picture) => picture.toBuffer()),
      jpeg: thumbnails ? this.#output('thumbnail', (thumbnail) => this.#encode(thumbnail)) : null,
    };
  }

  free(): void {
    this.#graph.free();
    this.#encoder?.freeContext();
  }

  #output(name: string, read: (frame: RawFrame) => Buffer): Buffer {
    const frame = allocated(this.#libav.Frame);
    try {
      check(this.#graph.getFilter(`buffersink@${name}`).buffersinkGetFrameSync(frame), 'filtering');
      return read(frame);
    } finally {
      frame.free();
    }
  }

  #encode(frame: RawFrame): Buffer {
    const encoder = (this.#encoder ??= this.#openEncoder(frame));
    frame.pts = this.#encoded++;
    frame.quality = LAMBDA * THUMBNAIL_QUANTISER;
    const packet = allocated(this.#libav.Packet);
    try {
      check(encoder.sendFrameSync(frame), 'making a thumbnail');
      check(encoder.receivePacketSync(packet), 'making a thumbnail');
      return packet.data;
    } finally {
      packet.free();
    }
  }

  #openEncoder({ width, height, format }: RawFrame): CodecContext {
    const codec = this.#libav.Codec.findEncoderByName('mjpeg');
    const encoder = new this.#libav.CodecContext();
    encoder.allocContext3(codec);
    Object.assign(encoder, { width, height, pixelFormat: format, timeBase: { num: 1, den: 1 } });
    setOptions(this.#libav, encoder, { flags: '+qscale', threads: 1 });
    check(encoder.open2Sync(codec, null), 'opening the thumbnails’ encoder');
    return encoder;
  }
}

export function filterFrame(
  libav: Libav,
  frame: RawFrame,
  video: VideoInfo,
  { size, thumbnails }: { size: Size; thumbnails: boolean },
): Pick<Frame, 'picture' | 'thumbnail'> {
  const { width, height, format, colorSpace, colorRange, sampleAspectRatio } = frame;
  const pixel = `${sampleAspectRatio.num || 1}/${sampleAspectRatio.num ? sampleAspectRatio.den : 1}`;
  const source = `buffer@frame=video_size=${width}x${height}:pix_fmt=${format}:pixel_aspect=${pixel}:time_base=1/1:colorspace=${colorSpace}:range=${colorRange}`;
  const outputs = thumbnails
    ? `split[picture][copy];[picture]buffersink@picture;[copy]${thumbnailFilters(size)},buffersink@thumbnail`
    : 'buffersink@picture';
  const description = [source, ...pictureFilters({ hasZscale: true }, video, size), outputs].join(',');
  const graph = pool.take(description) ?? new PictureGraph(libav, description);
  const { rgb, jpeg } = graph.filter(frame, thumbnails);
  pool.keep(description, graph);
  return { picture: { width: size.width, height: size.height, rgb }, thumbnail: jpeg };
}
