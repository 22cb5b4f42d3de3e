// Loads the WebAssembly kernel that is built from assembly/, where each of these functions is described.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { builtPath, outsideArchive } from '../base/package-paths.ts';
import type { Layout } from './layout.ts';

export interface Kernel {
  setShape(stride: number, codeBytes: number, degree: number, capacity: number): void;
  setRegions(signs: number, scales: number, hidden: number, links: number, codes: number): void;
  setCellRegions(most: number, homes: number, members: number, sizes: number, lengths: number, spreads: number): void;
  setScratch(start: number): void;
  setQueryRegions(query: number, frontier: number, results: number): void;
  distancesSoFar(): number;

  encodeNodes(source: number, dimension: number, firstId: number, count: number): void;
  distanceBetween(id: number, other: number): number;
  insertRider(id: number, carrier: number): void;
  insertBottom(id: number, width: number, warm: boolean, descend: boolean): void;
  landingDistance(): number;
  insertAbove(id: number, width: number): void;
  neighbourScale(squared: boolean): number;
  candidateScale(count: number, squared: boolean): number;
  gather(start: number, end: number, cells: number): number;

  beginQuery(vector: number, dimension: number, count: number, farthest: number): number;
  enterFromAbove(width: number, bottomWidth: number): void;
  measureCentres(cells: number, target: number): void;
  openCell(cell: number, expectedCosine: number): number;
  walk(size: number, atLeast: number): void;
  scan(start: number, end: number): void;
  measureRange(queryScale: number, start: number, end: number): void;
  offerRange(start: number, end: number): void;
  forgetResults(): void;
  resultsFound(): number;
}

export type KernelName = 'relaxed' | 'plain';

const modules = new Map<KernelName, WebAssembly.Module>();

function bytesOf(name: KernelName): Uint8Array<ArrayBuffer> {
  return readFileSync(outsideArchive(builtPath('kernels', `${name}.wasm`)));
}

/** The faster of the two kernels that this runtime accepts. Node 20 has relaxed SIMD behind a flag. */
export function bestKernel(): KernelName {
  if (modules.has('relaxed')) return 'relaxed';
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
  return WebAssembly.validate(bytesOf('relaxed')) ? 'relaxed' : 'plain';
}

export function kernelModule(name: KernelName): WebAssembly.Module {
  if (name === 'relaxed' && bestKernel() !== name) throw new RangeError('This runtime has no relaxed SIMD.');
  const module = modules.get(name) ?? new WebAssembly.Module(bytesOf(name));
  modules.set(name, module);
  return module;
}

/** All that a thread needs to work on an index. It can be posted to a worker. */
export interface SharedGraph {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  layout: Layout;
}

export function kernelFor({ module, memory, layout }: SharedGraph, thread: number): Kernel {
  const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel;
  kernel.setShape(layout.stride, layout.codeBytes, layout.degree, layout.capacity);
  kernel.setRegions(layout.signs, layout.scales, layout.hidden, layout.layers[0]!, layout.codes);
  const { most, homes, members, sizes, lengths, spreads } = layout.cells;
  kernel.setCellRegions(most, homes, members, sizes, lengths, spreads);
  kernel.setScratch(layout.scratch + thread * layout.scratchBytes);
  kernel.setQueryRegions(layout.query, layout.frontier, layout.results);
  return kernel;
}

/** The kernel's counter is 32 bits wide and wraps. */
export function distancesSince(kernel: Kernel, before: number): number {
  return (kernel.distancesSoFar() - before) >>> 0;
}
