import { ReelseekError } from '../../base/errors.ts';
import { spanAtRow } from '../../library/spans.ts';
import { videoById } from '../../library/videos.ts';
import { controllerPart } from '../graph/graph.ts';
import { withTaskWorker } from '../ingest/task-worker.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'library' | 'graph' | 'lookups' | 'spawn' | 'signal'>;

/** Calibration builds some twenty graphs, so it takes the latest rows only. */
const CALIBRATION_ROWS = 30_000;

function locateFrame({ library }: Needs, frameId: number): { videoId: number; path: string; time: number } | null {
  const store = library.active;
  const span = store && spanAtRow(library.database, store, frameId);
  const video = span && videoById(library.database, span.videoId);
  return video ? { videoId: video.id, path: video.path, time: span.times[frameId - span.firstRow]! } : null;
}

export const controllerHandlers = handlers((parts: Needs) => {
  const { graph, library } = parts;
  return {
    controller: () => graph.state(),
    configureController: (settings) => graph.configure(settings),
    rebuildIndex: ({ insertsPerSecond }) => graph.rebuild(insertsPerSecond),
    cancelRebuild: () => graph.cancelRebuild(),
    locateFrame: ({ frameId }) => locateFrame(parts, frameId),

    async calibrate({ recall, apply }) {
      const store = library.active;
      if (!store)
        throw new ReelseekError('too-few-frames', 'There is nothing to calibrate on. Index some footage first.');
      const ranges = await parts.lookups.run('latestRows', store, CALIBRATION_ROWS);
      const sample = { logPath: library.logPath(store), dimension: store.dimension, ranges, recall };
      const report = await withTaskWorker(parts.spawn, parts.signal, (worker) => worker.call('calibrate', sample));
      const settings = controllerPart(report.settings);
      if (apply && report.reached) {
        graph.configure(settings);
        await graph.rebuild();
      }
      return { ...report, settings };
    },
  };
});
