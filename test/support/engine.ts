// A real engine with real workers, on the colour model.
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, vi } from 'vitest';
import { builtPath } from '../../core/base/package-paths.ts';
import { openEngine } from '../../core/engine/engine.ts';
import { colourModel } from './colour-model.ts';
import { carriedFfmpeg } from './footage.ts';
import { scratchFolder } from './scratch.ts';

// It starts in a tenth of the time that a system's build, with its hundred shared libraries, takes.
process.env.REELSEEK_FFMPEG = carriedFfmpeg;

export const model = colourModel(scratchFolder());
const engines = [];

afterEach(() => Promise.all(engines.splice(0).map((engine) => engine.close())));

/** It is closed when the test ends. */
export async function open(library, options = {}) {
  engines.push(await openEngine({ library, model, ...options }));
  return engines.at(-1);
}

export function newPlaces() {
  const root = scratchFolder();
  return { root, footage: join(root, 'footage'), library: join(root, 'library') };
}

export const namesFound = async ({ api }, text, options = {}) =>
  (await api.search({ text, ...options })).moments.map(({ path }) => basename(path));
export const statesOf = async ({ api }) =>
  Object.fromEntries((await api.listVideos()).videos.map(({ path, state }) => [basename(path), state]));
export const eventually = (check, timeout = 25_000) => vi.waitFor(check, { timeout, interval: 100 });
export const storeFile = (library, name) => join(library, 'stores', readdirSync(join(library, 'stores'))[0], name);

export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [builtPath('cli', 'main.js'), ...args], options);
  const [out, err] = [child.stdout, child.stderr].map(async (stream) =>
    Buffer.concat(await stream.toArray()).toString(),
  );
  const status = new Promise((resolve) => child.on('exit', (code, signal) => resolve(code ?? signal)));
  return { child, ended: (async () => ({ status: await status, stdout: await out, stderr: await err }))() };
}

export const cli = (...args) => startCli(args).ended;
export const cliJson = async (...args) => JSON.parse((await cli(...args, '--json')).stdout);
