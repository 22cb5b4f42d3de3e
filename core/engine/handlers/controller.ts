import { ReelseekError } from '../../base/errors.ts';
import { spanAtRow } from '../../library/spans.ts';
import { videoById } from '../../library/videos.ts';
import { controllerPart } from '../graph/graph.ts';
import { withTaskWorker } from '../task-worker.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

type Names = 'controller' | 'configureController' | 'rebuildIndex' | 'cancelRebuild' | 'locateFrame' | 'calibrate';

/** Calibration builds some twenty graphs, so it takes the latest rows only. */
const CALIBRATION_ROWS = 30_000;

function locateFrame({ library }: Workspace, frameId: number): { videoId: number; path: string; time: number } | null {
  const store = library.active;
  const span = store && spanAtRow(library.database, store, frameId);
  const video = span && videoById(library.database, span.videoId);
  return video ? { videoId: video.id, path: video.path, time: span.times[frameId - span.firstRow]! } : null;
}

export function controllerHandlers(workspace: Workspace): Handlers<Names> {
  const { graph, library } = workspace;
  return {
    controller: () => graph.state(),
    configureController: (settings) => graph.configure(settings),
    rebuildIndex: ({ insertsPerSecond }) => graph.rebuild(insertsPerSecond),
    cancelRebuild: () => graph.cancelRebuild(),
    locateFrame: ({ frameId }) => locateFrame(workspace, frameId),

    async calibrate({ recall, apply }) {
      const store = library.active;
      if (!store)
        throw new ReelseekError('too-few-frames', 'There is nothing to calibrate on. Index some footage first.');
      const ranges = await workspace.lookups.run('latestRows', store, CALIBRATION_ROWS);
      const sample = { logPath: library.logPath(store), dimension: store.dimension, ranges, recall };
      const report = await withTaskWorker(workspace.host.spawn, workspace.signal, (worker) =>
        worker.call('calibrate', sample),
      );
      const settings = controllerPart(report.settings);
      if (apply && report.reached) {
        graph.configure(settings);
        await graph.rebuild();
      }
      return { ...report, settings };
    },
  };
}
