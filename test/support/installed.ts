import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { sceneVideo } from './footage.ts';
import { scratchFolder } from './scratch.ts';

/** As in a user's shell: without what `npm test` and this project's .npmrc put in the environment. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(cache|nodedir))|INIT_CWD|NODE_ENV|ONNXRUNTIME|REELSEEK_FFMPEG)/.test(name),
  ),
);

export const execute = async (program, args, options = {}) =>
  (await promisify(execFile)(program, args, { env: cleanEnv, maxBuffer: 2 ** 26, ...options })).stdout;

export function storyFolder() {
  const folder = scratchFolder();
  sceneVideo(join(folder, 'story.mp4'), 'black 3, red 3', { size: '320x180' });
  return folder;
}

/** An installed `reelseek` indexes, searches and serves. */
export async function expectWorking(command, env = cleanEnv) {
  const options = { cwd: scratchFolder(), env: { ...env, REELSEEK_HOME: scratchFolder() } };
  expect(JSON.parse(await execute(command, ['index', storyFolder(), '--json'], options))).toMatchObject({
    indexed: 1,
    failed: 0,
  });
  expect(JSON.parse(await execute(command, ['search', 'red', '--json'], options)).moments).toMatchObject([
    { start: 3, end: 6 },
  ]);
  const server = spawn(command, ['serve'], options);
  try {
    const [url] = await once(createInterface({ input: server.stdout }), 'line');
    expect(await (await fetch(url)).text()).toContain('<title>Reelseek</title>');
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}
