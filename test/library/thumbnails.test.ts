import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Thumbnails } from '../../core/library/thumbnails.ts';
import { newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';

const OPEN_FILES = '/proc/self/fd';
const canEmulate = fs.existsSync(OPEN_FILES);
const jpeg = new Uint8Array(3000).fill(7);

function isOpen(path) {
  const links = fs.readdirSync(OPEN_FILES).map((name) => join(OPEN_FILES, name));
  return links.some((link) => fs.existsSync(link) && fs.readlinkSync(link) === path);
}

/** Its header is sound, so the damage is met only by a statement that has been prepared. */
function damagedCache(path) {
  const whole = join(scratchFolder(), 'whole.sqlite');
  const thumbnails = new Thumbnails(whole, 'write');
  for (let videoId = 1; videoId < 20; videoId++) thumbnails.put(videoId, [{ time: 0, jpeg }]);
  thumbnails.close();
  fs.writeFileSync(path, fs.readFileSync(whole).fill(0xff, 8192));
  return path;
}

describe.skipIf(!canEmulate && process.platform !== 'win32')(
  'where an open file cannot be deleted (needs Windows or /proc)',
  () => {
    let refusals;

    beforeEach(() => {
      refusals = 0;
      const { rmSync } = fs;
      vi.spyOn(fs, 'rmSync').mockImplementation((path, options) => {
        if (!canEmulate || !isOpen(path)) return rmSync(path, options);
        refusals++;
        throw Object.assign(new Error(`EBUSY: resource busy or locked, unlink '${path}'`), { code: 'EBUSY' });
      });
      syncBuiltinESMExports();
    });

    afterEach(() => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    });

    test('damaged thumbnails do not stop indexing, and are started again', async () => {
      const { footage, library } = newPlaces();
      await (await open(library)).close();
      damagedCache(join(library, 'thumbnails.sqlite'));
      const engine = await open(library);
      const paths = [sceneVideo(join(footage, 'red.mp4'), 'red 1')];
      expect(await engine.api.index({ paths })).toMatchObject({ indexed: 1, failed: 0 });
      expect((await engine.media(new Request('http://app/media/thumbnail/1'))).status).toBe(200);
      expect(await engine.api.check()).toEqual({ ok: true, problems: [] });
      expect(refusals > 0).toBe(canEmulate);
    });

    test('damaged thumbnails are repaired', async () => {
      const { library } = newPlaces();
      const { api } = await open(library);
      damagedCache(join(library, 'thumbnails.sqlite'));
      expect(await api.check({ repair: true })).toMatchObject({ ok: true, problems: [{ repaired: true }] });
      expect(await api.check()).toEqual({ ok: true, problems: [] });
    });

    test.skipIf(!canEmulate)('while another program holds them there are none, and repair says why', async () => {
      const path = damagedCache(join(scratchFolder(), 'thumbnails.sqlite'));
      const held = fs.openSync(path, 'r');
      const thumbnails = new Thumbnails(path, 'write');
      thumbnails.put(1, [{ time: 0, jpeg }]);
      expect([thumbnails.closest(1, 0), new Thumbnails(path, 'read').isSound()]).toEqual([undefined, false]);
      await expect(thumbnails.discard()).rejects.toThrow(/another program has it open/);
      fs.closeSync(held);
      thumbnails.put(1, [{ time: 0, jpeg }]);
      expect(thumbnails.closest(1, 0).jpeg).toEqual(jpeg);
      thumbnails.close();
    });
  },
);
