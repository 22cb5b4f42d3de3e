// Decodes a picture that the user searches by.
import { ReelseekError } from '../base/errors.ts';
import type { Picture, PictureShape } from '../base/picture.ts';
import { LONGEST_SIDE } from '../base/resize.ts';
import { MAX_PIXELS, preamble } from './arguments.ts';
import { exifOrientation } from './exif.ts';
import { uprightFilters } from './filters.ts';
import type { Ffmpeg } from './find.ts';
import { run } from './process.ts';
import { causeIn, CAUSES } from './unreadable.ts';

const SIGNATURES = { mjpeg: /^\xff\xd8\xff/, png: /^\x89PNG/, webp: /^RIFF[^]{4}WEBP/ };

function badPicture(cause: string): ReelseekError {
  return new ReelseekError('bad-picture', `Could not search by that picture: ${cause}.`);
}

/** The picture upright, at the size that `workingSize` would choose. */
export async function decodePhoto(ffmpeg: Ffmpeg, file: Buffer, shape: PictureShape): Promise<Picture> {
  const head = file.toString('latin1', 0, 12);
  const codec = Object.entries(SIGNATURES).find(([, signature]) => signature.test(head))?.[0];
  if (!codec) throw badPicture('it is not a JPEG, PNG or WebP. Convert it to one of those');
  const factor = `min(${LONGEST_SIDE}/max(iw,ih),${shape.fit === 'pad' ? 'min' : 'max'}(${shape.width}/iw,${shape.height}/ih))`;
  const side = (name: string): string => `'max(1,round(${name}*${factor}))'`;
  const filters = [
    'format=rgb24',
    ...uprightFilters(exifOrientation(file)),
    `scale=${side('iw')}:${side('ih')}:flags=${shape.filter === 'bilinear' ? 'bilinear' : 'bicubic'}+accurate_rnd+full_chroma_int+full_chroma_inp`,
  ];
  // One packet that holds the whole file pool FFmpeg from guessing where the picture ends.
  const packet = ['-f', 'image2pipe', '-frame_size', String(file.length), '-c:v', codec];
  const input = ['-noautorotate', '-max_pixels', String(MAX_PIXELS), ...packet, '-i', 'pipe:0'];
  const output = ['-frames:v', '1', '-pix_fmt', 'rgb24', '-c:v', 'ppm', '-f', 'image2pipe', 'pipe:1'];
  const args = [...preamble('error'), ...input, '-vf', filters.join(','), ...output];
  const result = await run(ffmpeg.path, args, { ...ffmpeg, input: file });
  const header = /^P6\s(\d+) (\d+)\s255\s/.exec(result.output.toString('latin1', 0, 32));
  if (!header)
    throw badPicture(
      causeIn(result.errors) === CAUSES.tooLarge ? CAUSES.tooLarge : 'it is damaged or animated. Choose another',
    );
  return { width: Number(header[1]), height: Number(header[2]), rgb: result.output.subarray(header[0].length) };
}
