import { mkdirSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Graph } from '../../core/engine/graph/graph.ts';
import { Meter } from '../../core/engine/ingest/meter.ts';
import { allowanceFor, workersFor } from '../../core/engine/ingest/resources.ts';
import { WorkQueue } from '../../core/engine/ingest/work-queue.ts';
import { spawnChildProcess } from '../../core/engine/processes/spawn.ts';
import { eventually, namesFound, newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';

const [look, pictures, speech] = [
  { stage: 'first-look', cost: 0.2 },
  { stage: 'pictures', cost: 0.8 },
  { stage: 'speech', cost: 0.3 },
];

test('work goes by stage and then the newest, and a favoured folder jumps all but the pictures of others', () => {
  const queue = new WorkQueue();
  for (const pass of [speech, pictures, look])
    for (const [id, path] of ['/old/a', '/older-name/b', '/new/c'].entries())
      queue.add({ pass, video: { id, path, shotAt: id } });
  const order = () => queue.values().sort((a, b) => queue.compare(a, b));
  const names = () => order().map(({ pass, video }) => pass.stage[0] + basename(video.path));
  expect(names().join(' ')).toBe('fc fb fa pc pb pa sc sb sa');
  queue.favour('/old');
  expect(names().join(' ')).toBe('fa pa fc fb pc pb sa sc sb');
  expect(queue.peek()).toBe(order()[0]);
});

test('the queue stays in order as videos are added, dated anew and taken', () => {
  const change = fc.record({
    pass: fc.constantFrom(look, pictures, speech),
    id: fc.nat(8),
    shotAt: fc.nat(3),
    take: fc.boolean(),
  });
  const property = fc.property(fc.array(change, { minLength: 20 }), (changes) => {
    const queue = new WorkQueue();
    for (const { pass, id, shotAt, take } of changes) {
      queue.add({ pass, video: { id, path: `/${id}`, shotAt } });
      expect(queue.peek()).toBe(queue.values().sort((a, b) => queue.compare(a, b))[0]);
      if (take) queue.remove(queue.peek());
    }
  });
  fc.assert(property);
});

test('the time left follows length and not size, and each stage’s own pace', () => {
  const meter = new Meter();
  const portion = (pass, size, share = 0) => ({ pass, video: { size, duration: 999 }, share });
  meter.setRunning([look], 0);
  meter.finish(portion(look, 1e6, 1));
  const waiting = [portion(look, 1e12), portion(pictures, 1e6), portion(pictures, 1e12)];
  expect(meter.read(waiting, look, 10_000)).toMatchObject({
    stageSecondsLeft: 10,
    secondsLeft: 10 + 80,
    progress: 0.1,
  });
  meter.finish(portion(look, 1e12, 1));
  meter.setRunning([], 20_000);
  // An hour's pause does not count.
  meter.setRunning([pictures, pictures], 3_620_000);
  const halfway = [portion(pictures, 1e6, 0.5), portion(pictures, 1e12, 0.5)];
  expect(meter.read(halfway, pictures, 3_720_000)).toMatchObject({ stageSecondsLeft: 100, secondsLeft: 100 });
});

test('indexing is gentle on battery or when hot, unless told otherwise', async () => {
  const settings = { cpuShare: 1, gentle: true };
  expect(allowanceFor(settings, { onBattery: false, hot: true })).toEqual({
    ...workersFor(0.25),
    gentleBecause: 'heat',
  });
  expect(allowanceFor({ ...settings, gentle: false }, { onBattery: true, hot: true })).toEqual({
    ...workersFor(1),
    gentleBecause: null,
  });
  const engine = await open(newPlaces().library);
  engine.setPower({ onBattery: true, hot: false });
  expect((await engine.api.status()).indexing.gentleBecause).toBe('battery');
});

test('the newest footage is indexed first, unless a folder has been moved to the front', async () => {
  const { footage, library } = newPlaces();
  for (const [age, colour] of ['red', 'green', 'blue'].entries()) {
    mkdirSync(join(footage, colour), { recursive: true });
    utimesSync(sceneVideo(join(footage, colour, `${colour}.mp4`), `${colour} 1`), 1e9 - age * 1e6, 1e9 - age * 1e6);
  }
  const opened = new Set();
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    const postMessage = (message) => {
      if (name === 'reelseek-ingest') opened.add(/(\w+)\.mp4/.exec(JSON.stringify(message))?.[1]);
      worker.postMessage(message);
    };
    return { ...worker, postMessage };
  };
  const engine = await open(library, { spawn });
  await engine.api.pause();
  await engine.api.addPaths({ paths: [footage] });
  await eventually(async () => expect((await engine.api.status()).library.states.queued).toBe(3));
  await engine.api.indexFirst({ path: join(footage, 'blue') });
  await engine.api.resume();
  await engine.finishWork();
  expect([...opened].filter(Boolean)).toEqual(['blue', 'red', 'green']);
});

test('a failure in the graph’s upkeep pauses indexing, and does not end the process', async () => {
  const { footage, library } = newPlaces();
  sceneVideo(join(footage, 'red.mp4'), 'red 1');
  const { api } = await open(library);
  const follow = vi.spyOn(Graph.prototype, 'follow').mockImplementation(() => {
    throw new Error('the drive has gone');
  });
  onTestFinished(() => follow.mockRestore());
  await api.addPaths({ paths: [footage] });
  await eventually(async () => expect((await api.status()).indexing.pausedBecause).toContain('the drive has gone'));
});

test('an idle engine ends the workers that answer searches, and starts them again when asked', async () => {
  const { footage, library } = newPlaces();
  const running = new Set();
  const spawn = (entry, name) => {
    const worker = spawnChildProcess(entry, name);
    if (/query|shard/.test(name)) running.add(worker);
    worker.onExit(() => running.delete(worker));
    return worker;
  };
  const engine = await open(library, { spawn, idleSeconds: 1 });
  await engine.api.index({ paths: [sceneVideo(join(footage, 'red.mp4'), 'red 2, blue 2')] });
  expect(await namesFound(engine, 'red')).toEqual(['red.mp4']);
  expect(running.size).toBeGreaterThan(0);
  await eventually(() => expect(running.size).toBe(0));
  expect(await namesFound(engine, 'blue')).toEqual(['red.mp4']);
});
