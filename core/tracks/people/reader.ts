// Finds the faces in a span's frames, and works out what each looks like.
import { encode } from 'jpeg-js';
import type { Picture } from '../../base/picture.ts';
import { changedRows } from '../../vision/change.ts';
import { cutOut, type Planes, pointIn, type Region } from '../../vision/cut-out.ts';
import { framesOf } from '../frames.ts';
import { type Network, openNetwork } from '../../vision/network.ts';
import type { Reader } from '../track.ts';
import { type Detectors, detectFaces, type DetectedFace } from './detect.ts';
import { followFaces, type Sighting } from './follow.ts';
import { faceVector } from './likeness.ts';
import type { Appearance } from './appearance.ts';

interface Networks extends Detectors {
  mobileNet: Network;
  resNet: Network;
}

/** What each takes of a face's region: how much of its side, how far down, and at how many pixels. */
const CROPS = {
  mobileNet: { side: 1, down: 0, pixels: 224 },
  resNet: { side: 0.836, down: 0.075, pixels: 150 },
  portrait: { side: 1.25, down: 0, pixels: 112 },
};
const PORTRAIT_QUALITY = 65;
/** A head of fewer pixels than the least cannot be recognised, and more than enough adds nothing. */
const PIXELS = { least: 40, enough: 160 };
const MOST_TURN = 1;
/** From the frame's border to a face's centre, in widths of the face. At a half, all of it is inside. */
const LEAST_INSET = 0.2;

function crop(picture: Picture, face: Region, { side, down, pixels }: typeof CROPS.portrait): Planes {
  const region = { ...face, ...pointIn(face, 0, down), width: side * face.width, height: side * face.height };
  return cutOut(picture, region, { width: pixels, height: pixels });
}

function portraitOf(picture: Picture, face: Region): Uint8Array {
  const { width, height, values } = crop(picture, { ...face, angle: 0 }, CROPS.portrait);
  const data = new Uint8Array(4 * width * height).map((_, at) => values[(at % 4) * width * height + (at >> 2)] ?? 0);
  return encode({ width, height, data }, PORTRAIT_QUALITY).data;
}

export function clarityOf(picture: Picture, { region, turn }: DetectedFace): number {
  // Faces that the frame cuts through look alike, whoever they are.
  const inset = Math.min(region.x, region.y, picture.width - region.x, picture.height - region.y) / region.width;
  if (region.width < PIXELS.least || turn >= MOST_TURN || inset < LEAST_INSET) return 0;
  return Math.min(1, region.width / PIXELS.enough) * (1 - turn / MOST_TURN) * Math.min(1, 2 * inset);
}

async function sightingsIn(networks: Networks, picture: Picture): Promise<Sighting[]> {
  const sightings: Sighting[] = [];
  for (const face of await detectFaces(networks, picture)) {
    const { region } = face;
    const [first] = await networks.mobileNet.run(crop(picture, region, CROPS.mobileNet));
    const [second] = await networks.resNet.run(crop(picture, region, CROPS.resNet));
    sightings.push({
      region,
      vector: faceVector(first!.values, second!.values),
      clarity: clarityOf(picture, face),
      describe: () => ({
        x: region.x / picture.width,
        y: region.y / picture.height,
        portrait: portraitOf(picture, region),
      }),
    });
  }
  return sightings;
}

export async function openReader(): Promise<Reader<Appearance[]>> {
  const open = (name: string): Promise<Network> => openNetwork('people-models', `${name}.onnx`);
  const networks = {
    blazeFace: await open('blazeface'),
    faceMesh: await open('facemesh'),
    mobileNet: await open('mobilenet'),
    resNet: await open('resnet'),
  };
  return {
    read(task, onTime) {
      async function* frames(): AsyncGenerator<{ time: number; sightings: Sighting[] }> {
        const changesIn = changedRows();
        let sightings: Sighting[] = [];
        for await (const { time, picture } of framesOf(task, onTime)) {
          if (changesIn(picture).length > 0) sightings = await sightingsIn(networks, picture);
          yield { time, sightings };
        }
      }
      return followFaces(frames(), task.span.end);
    },
    async close() {
      await Promise.all(Object.values(networks).map((network) => network.close()));
    },
  };
}
