// The index alone, on vectors that have nothing to do with video.
import { StreamIndex } from 'reelseek/index';

const point = (angle: number): number[] => [Math.cos(angle), Math.sin(angle), Math.cos(7 * angle), Math.sin(7 * angle)];

const index = await StreamIndex.create({ dimension: 4, threads: 2 });
index.insert(Float32Array.from(Array.from({ length: 200 }, (_, step) => point(step / 40)).flat()));
console.log(index.search(Float32Array.from(point(3)), { k: 1 })[0]?.id);
await index.close();
