// The longest that each method holds the host's event loop, in a large library that is open as in the app.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Api, Method } from '../../core/engine/contract/api.ts';
import { METHODS } from '../../core/engine/contract/methods.ts';
import { type Engine, openEngine } from '../../core/engine/engine.ts';
import { inScratchFolder } from '../cache.ts';
import { log } from '../log.ts';
import { type Scene, USES } from './calls.ts';
import { cachedFootage } from './footage.ts';
import { type Hold, longerOf, longestHold } from './holds.ts';
import { cachedLibrary } from './library.ts';

const LIMIT_MS = 100;
/** Longer than the timers that a change starts: the status's, and that of the copy of what was typed. */
const TIMERS_MS = 400;

/** Waits for the work that a call has set off. Indexing that is paused would never end, but scans go on. */
async function settle(engine: Engine): Promise<void> {
  const { api } = engine;
  if ((await api.status()).indexing.state !== 'paused') await engine.finishWork();
  do await setTimeout(TIMERS_MS);
  while ((await api.status()).indexing.filesSeen > 0);
}

/** The engine's methods, of which each keeps the longest hold of its calls in `holds`. */
function measuredApi(engine: Engine, holds: Map<Method, Hold>): Api {
  const measured = (method: Method) => async (parameters: never) => {
    let result: unknown;
    const hold = await longestHold(async () => {
      result = await engine.api[method](parameters).catch((error: unknown) => {
        // No model can be fetched without the network.
        if (method !== 'installModel') throw error;
      });
      if (METHODS[method].writes !== 'nothing') await settle(engine);
    });
    log(`${method}: ${hold.wallMs.toFixed()} ms, ${hold.cpuMs.toFixed()} ms of CPU`);
    holds.set(method, longerOf(hold, holds.get(method) ?? hold));
    return result;
  };
  const methods = Object.keys(METHODS) as Method[];
  return Object.fromEntries(methods.map((method) => [method, measured(method)])) as unknown as Api;
}

async function idsIn(api: Api, clip: string): Promise<Pick<Scene, 'videoIds' | 'clipId'>> {
  const clipId = (await api.listVideos({ under: clip })).videos[0]!.id;
  const ids = (await api.listMonths()).flatMap(({ videoIds }) => videoIds);
  return { clipId, videoIds: ids.filter((id) => id !== clipId).sort((a, b) => a - b) };
}

function reportOn(holds: Map<Method, Hold>, wanted: string[]): object {
  const missing = wanted.filter((method) => !holds.has(method as Method));
  if (missing.length > 0) throw new Error(`The benchmark never called ${missing.join(', ')}.`);
  const rows = [...holds].sort(([, a], [, b]) => b.wallMs - a.wallMs);
  const over = rows.filter(([, { wallMs }]) => wallMs > LIMIT_MS).map(([method]) => method);
  return { limitMs: LIMIT_MS, over, methods: Object.fromEntries(rows) };
}

export function measureStalls(videos: number, names: string[]): Promise<object> {
  const unknown = names.find((name) => !Object.hasOwn(USES, name));
  if (unknown) throw new Error(`There is no method "${unknown}".`);
  const methods = (Object.keys(USES) as Method[]).filter((method) => names.length === 0 || names.includes(method));
  return inScratchFolder(async (scratch) => {
    // Some methods save settings, which must not be the user's own.
    process.env.REELSEEK_HOME = join(scratch, 'home');
    const footage = await cachedFootage(videos);
    const library = join(scratch, 'library');
    cpSync(await cachedLibrary(footage), library, { recursive: true });
    const engine = await openEngine({ library, background: true });
    try {
      engine.subscribe(() => {});
      await settle(engine);
      const { api } = engine;
      const holds = new Map<Method, Hold>();
      const measured = measuredApi(engine, holds);
      const scene = { ...footage, ...(await idsIn(api, footage.clip)), api, measured, library, scratch };
      for (const method of methods) await USES[method](measured[method] as never, scene);
      return { videos, ...reportOn(holds, names.length > 0 ? names : Object.keys(METHODS)) };
    } finally {
      await engine.close();
    }
  });
}
