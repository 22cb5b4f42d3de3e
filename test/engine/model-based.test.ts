// Random histories of a library, each step checked against a model of what it should hold.
import { copyFileSync, mkdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const COLOURS = ['red', 'green', 'blue', 'yellow'];
const FRAMES = 2;
const clips = Object.fromEntries(
  COLOURS.map((colour) => [colour, sceneVideo(join(scratchFolder(), 'clip.mp4'), `${colour} ${FRAMES}`)]),
);

const drive = fc.constantFrom('one', 'two');
const name = fc.tuple(drive, fc.constantFrom('a.mp4', 'sub/b.mp4')).map((parts) => join(...parts));
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant('add or edit'), name, colour: fc.constantFrom(...COLOURS) }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('move'), name, to: name }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('unplug or plug in'), drive }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('remove'), name }) },
  fc.record({ kind: fc.constant('restart') }),
);

class World {
  /** What each path holds, whether or not its drive is plugged in. */
  files = new Map();
  unplugged = new Set();
  clock = 1e9;
  places = newPlaces();

  pathOf = (relative) => join(this.places.footage, relative);
  isOnline = (relative) => !this.unplugged.has(relative.split('/')[0]);

  async apply({ kind, name, to, colour, drive }) {
    if ([name, to].some((path) => path && !this.isOnline(path))) return;
    if (name) for (const path of [name, to ?? name]) mkdirSync(dirname(this.pathOf(path)), { recursive: true });
    if (kind === 'add or edit') {
      copyFileSync(clips[colour], this.pathOf(name));
      utimesSync(this.pathOf(name), ++this.clock, this.clock);
      this.files.set(name, colour);
    } else if (kind === 'move' && this.files.has(name) && name !== to) {
      renameSync(this.pathOf(name), this.pathOf(to));
      this.files.set(to, this.files.get(name)).delete(name);
    } else if (kind === 'remove' && this.files.delete(name)) {
      await this.engine.api.removePaths({ paths: [this.pathOf(name)] });
      rmSync(this.pathOf(name));
    } else if (kind === 'unplug or plug in') {
      const [mounted, away] = [this.pathOf(drive), join(this.places.root, drive)];
      if (this.unplugged.delete(drive)) renameSync(away, mounted);
      else {
        this.unplugged.add(drive);
        renameSync(mounted, away);
      }
      mkdirSync(mounted, { recursive: true });
    } else if (kind === 'restart') {
      await this.engine.close();
      this.engine = await open(this.places.library);
    }
  }
}

test('whatever is added, moved, edited, unplugged, removed or restarted, search agrees and nothing is embedded twice', async () => {
  const property = fc.asyncProperty(fc.array(step, { minLength: 14, maxLength: 20 }), async (steps) => {
    const world = new World();
    const drives = ['one', 'two'].map(world.pathOf);
    for (const path of drives) mkdirSync(path, { recursive: true });
    world.engine = await open(world.places.library);
    for (const next of steps) {
      const known = new Set(world.files.values());
      await world.apply(next);
      const { api } = world.engine;
      const fresh = new Set([...world.files.values()].filter((colour) => !known.has(colour)));
      expect(await api.index({ paths: drives })).toMatchObject({ failed: 0, framesEmbedded: FRAMES * fresh.size });
      for (const colour of COLOURS) {
        const holders = [...world.files].filter(([, held]) => held === colour).map(([path]) => path);
        const online = holders.filter(world.isOnline);
        const expected = {
          offline: online.length === 0,
          path: expect.toBeOneOf((online.length > 0 ? online : holders).map(world.pathOf)),
        };
        expect((await api.search({ text: colour })).moments).toMatchObject(holders.length > 0 ? [expected] : []);
      }
    }
    expect(await world.engine.api.check()).toEqual({ ok: true, problems: [] });
    await world.engine.close();
  });
  await fc.assert(property, { numRuns: Number(process.env.REELSEEK_TEST_RUNS ?? 8), endOnFailure: true });
});
