// Builds dist/. With no arguments it runs every step whose inputs changed; with names, only those steps.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { writeFileAtomically } from '../core/base/atomic-file.ts';
import { builtPath, packageRoot } from '../core/base/package-paths.ts';

interface Step {
  /** The files that the result depends on, beside the step's own module and the lockfile. */
  inputs: string[];
  /** Paths under dist/ that the step must leave behind. */
  outputs: string[];
  load: () => Promise<{ build: () => Promise<void> }>;
}

const steps: Record<string, Step> = {
  code: {
    inputs: ['{cli,core,electron,models}/**/*.ts'],
    outputs: ['cli/main.js'],
    load: () => import('./steps/code.ts'),
  },
  kernels: {
    inputs: ['core/index/**'],
    outputs: ['kernels'],
    load: () => import('./steps/kernels.ts'),
  },
  starter: {
    inputs: ['models/**', 'core/embedding/onnx/schema.ts'],
    outputs: ['starter-model'],
    load: () => import('./steps/starter.ts'),
  },
  vision: {
    inputs: ['models/{licences,onnx}/**', 'core/embedding/onnx/schema.ts'],
    outputs: ['text-models', 'people-models'],
    load: () => import('./steps/vision.ts'),
  },
  places: {
    inputs: ['core/facts/places/{countries,towns}.ts', 'core/base/{fold,words}.ts'],
    outputs: ['places/towns.json.gz'],
    load: () => import('./steps/places.ts'),
  },
  speech: {
    inputs: [
      'models/onnx/{graph,moonshine,silero}.ts',
      'core/embedding/onnx/schema.ts',
      'scripts/moonshine-package.ts',
    ],
    outputs: ['speech-model'],
    load: () => import('./steps/speech.ts'),
  },
  openapi: {
    inputs: ['core/engine/contract/**', 'scripts/openapi/**', 'cli/serve/folders.ts', 'package.json'],
    outputs: ['openapi.json'],
    load: () => import('./steps/openapi.ts'),
  },
  types: {
    inputs: ['{core,models}/**/*.ts', 'scripts/openapi/**'],
    outputs: ['core/engine/index.d.ts', 'core/index/index.d.ts'],
    load: () => import('./steps/types.ts'),
  },
  desktop: {
    inputs: ['electron/**/*.ts', 'renderer/public/icon.svg'],
    outputs: ['electron/preload.cjs', 'electron/icon.png'],
    load: () => import('./steps/desktop.ts'),
  },
  renderer: {
    inputs: ['renderer/**', 'core/engine/contract/**'],
    outputs: ['renderer/index.html'],
    load: () => import('./steps/renderer.ts'),
  },
};

function digestOf(patterns: string[]): string {
  const hash = createHash('sha256');
  for (const path of globSync(patterns, { cwd: packageRoot }).toSorted()) {
    hash.update(path).update(readFileSync(join(packageRoot, path)));
  }
  return hash.digest('hex');
}

async function runIfStale(name: string): Promise<void> {
  const step = steps[name];
  if (!step) throw new Error(`There is no build step "${name}". The steps are ${Object.keys(steps).join(', ')}.`);
  const stamp = builtPath('.stamps', name);
  const digest = digestOf([...step.inputs, `scripts/steps/${name}.ts`, 'package-lock.json']);
  const complete = [stamp, ...step.outputs.map((output) => builtPath(output))].every((path) => existsSync(path));
  if (complete && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`Building ${name}…`);
  await (await step.load()).build();
  await writeFileAtomically(stamp, digest);
}

const requested = process.argv.slice(2);
// No step reads another's output, so they run side by side.
await Promise.all((requested.length > 0 ? requested : Object.keys(steps)).map(runIfStale));
