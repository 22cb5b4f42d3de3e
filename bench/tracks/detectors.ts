// The face detector that Reelseek carries against YuNet, on the same pictures. A face counts if the People track would
// keep it: one in profile, or too small to be recognised, is left out whoever finds it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp, { type Sharp } from 'sharp';
import type { Picture } from '../../core/base/picture.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { probe } from '../../core/media/probe.ts';
import { detectFaces, type DetectedFace, overlaps } from '../../core/tracks/people/detect.ts';
import { clarityOf } from '../../core/tracks/people/reader.ts';
import { framesOf } from '../../core/tracks/frames.ts';
import { openNetwork } from '../../core/vision/network.ts';
import { ANIMALS, portraitsOf } from './people.ts';
import { openYunet } from './yunet.ts';

type Detect = (picture: Picture) => Promise<DetectedFace[]>;
type Counts = Record<'pictures' | 'ours' | 'yunet' | 'both', number>;

const FRAME = { width: 1920, height: 1080 };
const high = (portrait: Sharp, height: number): Sharp => portrait.resize({ height, width: 2 * height, fit: 'inside' });
/** What home video does to a face. A head is about a third of a portrait's height. */
const CONDITIONS: Record<string, (portrait: Sharp) => Sharp> = {
  close: (portrait) => high(portrait, 900),
  small: (portrait) => high(portrait, 240),
  tiny: (portrait) => high(portrait, 150),
  blurred: (portrait) => high(portrait, 400).blur(4),
  dark: (portrait) => high(portrait, 400).linear(0.15, 0),
  tilted: (portrait) => high(portrait, 400).rotate(35),
};

async function* portraitsIn(data: string, change: (portrait: Sharp) => Sharp): AsyncGenerator<Picture> {
  for (const { file } of portraitsOf(data)) {
    const input = await change(sharp(file)).png({ compressionLevel: 0 }).toBuffer();
    const frame = sharp({ create: { ...FRAME, channels: 3, background: '#333' } }).composite([{ input }]);
    yield { ...FRAME, rgb: await frame.removeAlpha().raw().toBuffer() };
  }
}

async function* framesIn(paths: readonly string[]): AsyncGenerator<Picture> {
  const ffmpeg = await findFfmpeg(process.env.REELSEEK_FFMPEG);
  for (const path of paths) {
    const video = await probe(ffmpeg, path);
    const task = { ffmpeg, video, span: { start: 0, end: video.duration, last: true }, sidecars: [] };
    for await (const { picture } of framesOf(task, () => {})) yield picture;
  }
}

async function count(pictures: AsyncIterable<Picture>, ours: Detect, yunet: Detect): Promise<Counts> {
  const counts = { pictures: 0, ours: 0, yunet: 0, both: 0 };
  for await (const picture of pictures) {
    const kept = async (detect: Detect): Promise<DetectedFace[]> =>
      (await detect(picture)).filter((face) => clarityOf(picture, face) > 0);
    const [own, theirs] = [await kept(ours), await kept(yunet)];
    counts.pictures++;
    counts.ours += own.length;
    counts.yunet += theirs.length;
    counts.both += own.filter(({ region }) => theirs.some((face) => overlaps(face.region, region))).length;
  }
  return counts;
}

export async function compareDetectors(data: string): Promise<Record<string, Counts>> {
  const blazeFace = await openNetwork('people-models', 'blazeface.onnx');
  const faceMesh = await openNetwork('people-models', 'facemesh.onnx');
  const ours: Detect = (picture) => detectFaces({ blazeFace, faceMesh }, picture);
  const yunet = await openYunet(join(data, 'faces', 'face_detection_yunet_2023mar.onnx'));
  const content = join(data, 'footage', 'content');
  const clips = (ofAnimals: boolean): AsyncIterable<Picture> =>
    framesIn(readdirSync(content).flatMap((name) => (ANIMALS.includes(name) === ofAnimals ? join(content, name) : [])));
  const figures: Record<string, Counts> = {};
  for (const [name, change] of Object.entries(CONDITIONS))
    figures[`${name}Portraits`] = await count(portraitsIn(data, change), ours, yunet);
  return { ...figures, clips: await count(clips(false), ours, yunet), animals: await count(clips(true), ours, yunet) };
}
