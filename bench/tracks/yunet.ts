// YuNet (Shiqi Yu and others, MIT), the detector that ours is compared with.
import type { Picture } from '../../core/base/picture.ts';
import { openOnProcessor } from '../../core/embedding/session.ts';
import { type DetectedFace, faceAt, overlaps } from '../../core/tracks/people/detect.ts';
import { cutOut } from '../../core/vision/cut-out.ts';

const SIDE = 640;
const STRIDES = [8, 16, 32];
/** Clear faces score over 0.83. */
const LEAST_SCORE = 0.8;

/** The picture in the top left of a black square, with blue first. `step` of its pixels become one. */
function inputFor(picture: Picture, step: number): Float32Array {
  const [width, height] = [Math.floor(picture.width / step), Math.floor(picture.height / step)];
  const [wide, high] = [width * step, height * step];
  const { values } = cutOut(
    picture,
    { x: wide / 2, y: high / 2, width: wide, height: high, angle: 0 },
    { width, height },
  );
  const input = new Float32Array(3 * SIDE * SIDE);
  for (let line = 0; line < 3 * height; line++) {
    const plane = 2 - Math.floor(line / height);
    input.set(values.subarray(line * width, (line + 1) * width), (plane * SIDE + (line % height)) * SIDE);
  }
  return input;
}

export async function openYunet(path: string): Promise<(picture: Picture) => Promise<DetectedFace[]>> {
  const { session, Tensor } = await openOnProcessor(path, 1);
  return async (picture) => {
    const step = Math.max(picture.width, picture.height) / SIDE;
    const outputs = await session.run({ input: new Tensor(inputFor(picture, step), [1, 3, SIDE, SIDE]) });
    const found = STRIDES.flatMap((stride) => {
      const output = (name: string): Float32Array => outputs[`${name}_${stride}`]!.data as Float32Array;
      const [objects, points, columns] = [output('obj'), output('kps'), SIDE / stride];
      return [...output('cls')].flatMap((kind, cell) => {
        const score = Math.sqrt(kind * objects[cell]!);
        if (score < LEAST_SCORE) return [];
        const features = [0, 2, 4, 6, 8].map((at) => ({
          x: ((cell % columns) + points[10 * cell + at]!) * stride * step,
          y: (Math.floor(cell / columns) + points[10 * cell + at + 1]!) * stride * step,
        }));
        return { score, face: faceAt(features) };
      });
    });
    const faces: DetectedFace[] = [];
    for (const { face } of found.toSorted((a, b) => b.score - a.score))
      if (!faces.some(({ region }) => overlaps(region, face.region))) faces.push(face);
    return faces;
  };
}
