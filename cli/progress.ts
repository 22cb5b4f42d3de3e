// Shows the engine's work: as a bar on a terminal, and as an occasional line in a log.
import { basename } from 'node:path';
import type { EngineEvent } from '../core/engine/contract/api.ts';
import { counted, formatBytes, formatSpeed } from '../core/engine/contract/format.ts';
import { activityOf, QUANTISING, timeLeft } from '../core/engine/contract/stages.ts';
import type { Engine } from '../core/engine/engine.ts';
import { clearLiveLine, notice, showLiveLine } from './terminal.ts';

const BAR_CELLS = 24;
const FIRST_LOG_MS = 3000;
const LOG_EVERY_MS = 10_000;

function bar(share: number, ...details: (string | false | null)[]): string {
  const filled = Math.round(share * BAR_CELLS);
  return [
    `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${String(Math.floor(100 * share)).padStart(3)}%`,
    ...details,
  ]
    .filter(Boolean)
    .join('  ');
}

export function progressLine(event: EngineEvent): string | null {
  if (event.type === 'export-progress') return bar(event.progress, 'exporting');
  if (event.type !== 'status') return null;
  const { download, indexing } = event.status;
  if (download?.totalBytes) {
    return bar(
      download.receivedBytes / download.totalBytes,
      `${formatBytes(download.receivedBytes)} of ${formatBytes(download.totalBytes)}`,
    );
  }
  if (indexing.quantising !== undefined) return bar(indexing.quantising, QUANTISING);
  if (indexing.state === 'scanning') return `Looking for videos: ${counted(indexing.filesSeen, 'file')}`;
  if (indexing.state !== 'indexing') return null;
  const { progress, stage, speed, active } = indexing;
  return bar(
    progress,
    stage && activityOf(stage).full,
    timeLeft(indexing),
    speed > 0 && formatSpeed(speed),
    basename(active[0]?.path ?? ''),
  );
}

export async function withProgress<Result>(engine: Engine, work: () => Promise<Result>): Promise<Result> {
  let loggedAt = performance.now() - LOG_EVERY_MS + FIRST_LOG_MS;
  const unsubscribe = engine.subscribe((event) => {
    const line = progressLine(event);
    if (line && process.stderr.isTTY) showLiveLine(line);
    else if (line && performance.now() - loggedAt >= LOG_EVERY_MS) {
      loggedAt = performance.now();
      notice(line);
    }
  });
  try {
    return await work();
  } finally {
    unsubscribe();
    clearLiveLine();
  }
}
