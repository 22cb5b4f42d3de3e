// Reading with FFmpeg's libraries, inside a worker: what they must not depend on, and what happens when they fail.
import { execFileSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { spawnChildProcess } from '../../core/engine/processes/spawn.ts';
import { findFfmpeg } from '../../core/media/find.ts';
import { loadLibav } from '../../core/media/libav/binding.ts';
import { probe } from '../../core/media/probe.ts';
import { probeQuickly, readSamples } from '../../core/media/reading.ts';
import { namesFound, newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { dataTest, sharedData } from '../support/shared-data.ts';

const needLibraries = (context) => context.skip(!loadLibav(), 'FFmpeg’s libraries are not installed');

dataTest('4:4:4 from an old x264 is read from its middle by a decoder that has not met its start', async (context) => {
  needLibraries(context);
  const ffmpeg = await findFfmpeg();
  const video = await probe(ffmpeg, sharedData('footage', 'content', 'cockatoo.mp4'));
  const withoutProgram = { ...ffmpeg, path: join(scratchFolder(), 'no-ffmpeg') };
  const options = { rate: 1, size: { width: 160, height: 90 }, threads: 1 };
  const times = [];
  for await (const { time } of readSamples(withoutProgram, video, { start: 7, end: 10, last: false }, options))
    times.push(time);
  expect(times).toEqual([7.25, 8, 9]);
});

test('a file that never answers is given up as stalled', async (context) => {
  needLibraries(context);
  context.skip(process.platform === 'win32', 'needs a named pipe');
  const pipe = join(scratchFolder(), 'silent.mp4');
  execFileSync('mkfifo', [pipe]);
  // Lets the read that is stuck come to an end.
  onTestFinished(() => closeSync(openSync(pipe, 'r+')));
  const ffmpeg = { ...(await findFfmpeg()), probePath: join(scratchFolder(), 'no-ffprobe'), stallSeconds: 0.3 };
  await expect(probeQuickly(ffmpeg, pipe)).rejects.toMatchObject({ code: 'stalled' });
});

test('a video on which the libraries crash is read by the program', async (context) => {
  needLibraries(context);
  const { footage, library } = newPlaces();
  sceneVideo(join(footage, 'red.mp4'), 'red 1');
  const allowed = [];
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    let hasCrashed = false;
    return {
      ...worker,
      postMessage(message) {
        if (message.method === 'embed') allowed.push(message.argument.ffmpeg.allowsLibav);
        hasCrashed ||= message.method === 'embed' && message.argument.ffmpeg.allowsLibav;
        return hasCrashed ? worker.kill() : worker.postMessage(message);
      },
      onExit: (listener) => worker.onExit((cause) => listener(hasCrashed ? 'SIGSEGV' : cause)),
    };
  };
  const engine = await open(library, { spawn });
  expect(await engine.api.index({ paths: [footage] })).toMatchObject({ indexed: 1, failed: 0 });
  expect([allowed, await namesFound(engine, 'red')]).toEqual([[true, false], ['red.mp4']]);
});
