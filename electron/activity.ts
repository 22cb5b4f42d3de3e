// Shows indexing on the taskbar, and keeps the computer awake for it. The display may still sleep.
import { BrowserWindow, powerSaveBlocker } from 'electron';
import type { Status } from '../core/engine/contract/status.ts';

export function activityIndicator(): (status: Status) => void {
  let blocker: number | null = null;
  return ({ indexing: { state, progress, pausedBecause }, download }) => {
    const busy = state === 'indexing' || state === 'scanning' || download !== null;
    if (busy) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== null) {
      powerSaveBlocker.stop(blocker);
      blocker = null;
    }
    const shown = download
      ? download.receivedBytes / download.totalBytes || 0
      : state === 'indexing' || state === 'paused'
        ? progress
        : -1;
    const mode = pausedBecause ? 'error' : state === 'paused' ? 'paused' : 'normal';
    for (const window of BrowserWindow.getAllWindows()) window.setProgressBar(shown, shown < 0 ? undefined : { mode });
  };
}
