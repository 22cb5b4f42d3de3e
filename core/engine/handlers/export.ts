import { realpath } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { ReelseekError } from '../../base/errors.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import type { ScoredCut } from '../../export/csv.ts';
import { deliver } from '../../export/deliver.ts';
import { type ExportJob, readsFootage } from '../../export/plan.ts';
import { fileAt } from '../../library/files.ts';
import { probe } from '../../media/probe.ts';
import type { ExportResult } from '../contract/collections.ts';
import { locateVideo } from '../presence.ts';
import { withTaskWorker } from '../processes/task.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

interface Run {
  overwrite: boolean;
  signal: AbortSignal;
  onProgress?: (share: number) => void;
}

function cutOf(video: VideoInfo, { start, end, time, score }: Omit<ScoredCut, 'video'>): ScoredCut {
  if (Math.max(start, time) > video.duration + 0.5) {
    const length = video.duration.toFixed(2);
    throw new ReelseekError(
      'past-the-end',
      `"${basename(video.path)}" is ${length} seconds long, so it has no frame at ${Math.max(start, time)}.`,
    );
  }
  return { video, start, end: Math.max(start, Math.min(end, video.duration)), time, score };
}

async function runExport(
  workspace: Workspace,
  job: ExportJob,
  { overwrite, signal, onProgress }: Run,
): Promise<ExportResult> {
  const ffmpeg = await workspace.ffmpeg();
  const isFootage = async (path: string): Promise<boolean> =>
    [path, await realpath(path).catch(() => path)].some((name) => fileAt(workspace.library.database, name));
  return deliver(job, { overwrite, isFootage }, (staging) =>
    withTaskWorker(workspace.host.spawn, signal, (worker) =>
      worker.call('export', { ffmpeg, job, staging }, onProgress),
    ),
  );
}

/** A still of any video file, whether or not it is in the library. */
export async function exportStill(
  workspace: Workspace,
  path: string,
  time: number,
  destination: string,
  overwrite: boolean,
): Promise<ExportResult> {
  const cuts = [cutOf(await probe(await workspace.ffmpeg(), resolve(path)), { start: time, end: time, time })];
  const job: ExportJob = { format: 'still', cut: 'exact', name: '', cuts, destination: resolve(destination) };
  return runExport(workspace, job, { overwrite, signal: workspace.signal });
}

export function exportHandlers(workspace: Workspace): Handlers<'export' | 'cancelExport'> {
  const running = new Map<string, AbortController>();
  return {
    async export({ selections, destination, overwrite, ticket = '', ...kind }) {
      const cancel = new AbortController();
      running.set(ticket, cancel);
      try {
        const cuts: ScoredCut[] = [];
        for (const selection of selections)
          cuts.push(cutOf(await locateVideo(workspace.library, selection.videoId, !readsFootage(kind)), selection));
        const onProgress = (progress: number): void =>
          workspace.host.emit({ type: 'export-progress', ticket, progress });
        const signal = AbortSignal.any([cancel.signal, workspace.signal]);
        return await runExport(
          workspace,
          { ...kind, cuts, destination: resolve(destination) },
          { overwrite, signal, onProgress },
        );
      } finally {
        running.delete(ticket);
      }
    },
    cancelExport: ({ ticket }) => running.get(ticket)?.abort(),
  };
}
