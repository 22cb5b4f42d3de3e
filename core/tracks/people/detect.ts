// Finds faces in two steps: BlazeFace proposes them at several scales, and Face Mesh confirms each and marks its features.
import type { Point } from '../../base/orientation.ts';
import type { Picture } from '../../base/picture.ts';
import { cutOut, pointIn, type Region } from '../../vision/cut-out.ts';
import { inputSide, type Network } from '../../vision/network.ts';

export interface Detectors {
  blazeFace: Network;
  faceMesh: Network;
}

export interface DetectedFace {
  /** A square around the head, turned with it: where `TEMPLATE` fits its eyes, nose and mouth best. */
  region: Region;
  /** How far the head is turned aside: 0 is straight on, and from 1 the nose hides an eye. */
  turn: number;
}

interface Proposal {
  region: Region;
  logit: number;
}

/** BlazeFace knows faces of about 20 to 150 pixels, so the frame is searched at several sizes, each this much smaller. */
const SHRINK = 2.5;
const LARGEST_SEARCH = 768;
const LARGEST_PROPOSAL = 150;
/** A face that would be found only at full size has too few pixels to be recognised. */
const LEAST_STEP = 1.4;
/** Clear faces score about 2 and 20. Hands, hair and animals seldom pass 0 and 3. */
const LEAST_LOGIT = { proposal: 0.5, face: 4 };
/** In a crowd, the clearest faces are enough. */
const MOST_PROPOSALS = 30;
/** Squares whose centres are nearer than this share of their width are on one face. */
const SAME_FACE = 0.35;
/** The `turn` from which a face is in profile. */
const PROFILE = 1.2;
const MESH = { width: 192, height: 192 };
/** Face Mesh wants a quarter of the face's size as a margin on each side. */
const MESH_MARGIN = 1.5;
/** The same margin, around a face's region. */
const MESH_REGION = { side: 1.15, down: 0.04 };
/** Two eyes, the nose and the mouth's corners: the points of the mesh that give each, and where it lies in a region. */
const TEMPLATE = [
  { points: [33, 133], x: -0.1423, y: -0.0828 },
  { points: [362, 263], x: 0.1409, y: -0.0844 },
  { points: [1, 4], x: 0, y: 0.0783 },
  { points: [61], x: -0.1161, y: 0.244 },
  { points: [291], x: 0.1184, y: 0.2427 },
];

const mean = (points: readonly Point[]): Point => ({
  x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
  y: points.reduce((sum, { y }) => sum + y, 0) / points.length,
});

/** Whether two squares are on the same face. */
export function overlaps(a: Region, b: Region): boolean {
  return Math.hypot(a.x - b.x, a.y - b.y) < SAME_FACE * Math.max(a.width, b.width);
}

/** For each size at which the frame is searched, how many of its pixels become one. */
function searchSteps({ width, height }: Picture): number[] {
  const steps = [Math.max(LEAST_STEP, Math.max(width, height) / LARGEST_SEARCH)];
  while (Math.min(width, height) / steps.at(-1)! > LARGEST_PROPOSAL) steps.push(steps.at(-1)! * SHRINK);
  return steps;
}

async function propose(blazeFace: Network, picture: Picture, step: number): Promise<Proposal[]> {
  const [width, height] = [inputSide(picture.width / step), inputSide(picture.height / step)];
  const [wide, high] = [width * step, height * step];
  const frame = { x: wide / 2, y: high / 2, width: wide, height: high, angle: 0 };
  const outputs = await blazeFace.run(cutOut(picture, frame, { width, height }));
  const proposals: Proposal[] = [];
  for (const [head, stride] of [16, 32].entries()) {
    const [logits, shapes] = [outputs[2 * head]!.values, outputs[2 * head + 1]!.values];
    const columns = width / stride;
    const cells = (columns * height) / stride;
    for (const [at, logit] of logits.entries()) {
      if (logit < LEAST_LOGIT.proposal) continue;
      const cell = at % cells;
      // Each anchor has 16 channels: the box's centre and size, and then the eyes and four more points.
      const value = (channel: number): number => shapes[(16 * Math.floor(at / cells) + channel) * cells + cell]!;
      if (value(2) > LARGEST_PROPOSAL) continue;
      const side = MESH_MARGIN * step * Math.max(value(2), value(3));
      const x = step * (((cell % columns) + 0.5) * stride + value(0));
      const y = step * ((Math.floor(cell / columns) + 0.5) * stride + value(1));
      const angle = Math.atan2(value(7) - value(5), value(6) - value(4));
      proposals.push({ logit, region: { x, y, width: side, height: side, angle } });
    }
  }
  return proposals;
}

/** The least-squares similarity from the template to these five points. */
function fitTemplate(features: readonly Point[]): Region {
  const [from, to] = [mean(TEMPLATE), mean(features)];
  let [along, across, spread] = [0, 0, 0];
  for (const [index, feature] of features.entries()) {
    const [u, v] = [TEMPLATE[index]!.x - from.x, TEMPLATE[index]!.y - from.y];
    along += u * (feature.x - to.x) + v * (feature.y - to.y);
    across += u * (feature.y - to.y) - v * (feature.x - to.x);
    spread += u * u + v * v;
  }
  const side = Math.hypot(along, across) / spread;
  const around = { ...to, width: side, height: side, angle: Math.atan2(across, along) };
  return { ...around, ...pointIn(around, -from.x, -from.y) };
}

/** From its eyes, its nose and its mouth's corners. */
export function faceAt(features: readonly Point[]): DetectedFace {
  const [left, right, nose] = features as [Point, Point, Point];
  const [eyesX, eyesY] = [right.x - left.x, right.y - left.y];
  const noseAlongEyes = ((nose.x - left.x) * eyesX + (nose.y - left.y) * eyesY) / (eyesX ** 2 + eyesY ** 2);
  return { region: fitTemplate(features), turn: Math.abs(2 * noseAlongEyes - 1) };
}

async function findLandmarks(
  faceMesh: Network,
  picture: Picture,
  region: Region,
): Promise<DetectedFace & { logit: number }> {
  const [logit, mesh] = await faceMesh.run(cutOut(picture, region, MESH));
  const share = (index: number): number => mesh!.values[index]! / MESH.width - 0.5;
  const features = TEMPLATE.map(({ points }) =>
    mean(points.map((point) => pointIn(region, share(3 * point), share(3 * point + 1)))),
  );
  return { ...faceAt(features), logit: logit!.values[0]! };
}

/** The second look is centred by the first. That steadies the points of a face, and what is no face drifts off. */
async function confirm(faceMesh: Network, picture: Picture, proposal: Region): Promise<DetectedFace | null> {
  const rough = await findLandmarks(faceMesh, picture, proposal);
  if (rough.logit < 0) return null;
  // A second look would turn a profile towards the camera.
  if (rough.turn > PROFILE) return rough;
  const side = MESH_REGION.side * rough.region.width;
  const centred = { ...rough.region, ...pointIn(rough.region, 0, MESH_REGION.down), width: side, height: side };
  const { logit, ...face } = await findLandmarks(faceMesh, picture, centred);
  return logit >= LEAST_LOGIT.face ? face : null;
}

export async function detectFaces({ blazeFace, faceMesh }: Detectors, picture: Picture): Promise<DetectedFace[]> {
  const proposals: Proposal[] = [];
  for (const step of searchSteps(picture)) proposals.push(...(await propose(blazeFace, picture, step)));
  const faces: DetectedFace[] = [];
  const isTaken = (region: Region): boolean => faces.some((face) => overlaps(face.region, region));
  let tried = 0;
  for (const { region } of proposals.toSorted((a, b) => b.logit - a.logit)) {
    if (isTaken(region)) continue;
    if (++tried > MOST_PROPOSALS) break;
    const face = await confirm(faceMesh, picture, region);
    if (face && !isTaken(face.region)) faces.push(face);
  }
  return faces;
}
