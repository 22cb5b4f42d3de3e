// A page that has crashed or hung offers a reload. Indexing is in other processes, and goes on meanwhile.
import { app, type BrowserWindow, dialog } from 'electron';
import { logAs, logFailure } from '../core/base/log.ts';

export function offerReloadOnFailure(window: BrowserWindow): void {
  const { webContents } = window;
  let question = new AbortController();
  let isReloading = false;

  /** Only the latest question stays open. One that is withdrawn has no answer. */
  async function wantsReload(message: string, otherwise: string): Promise<boolean | null> {
    question.abort();
    question = new AbortController();
    const { signal } = question;
    // The page may have failed before the window was first shown.
    window.show();
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message,
      detail: 'Your library is safe, and indexing goes on.',
      buttons: ['Reload', otherwise],
      cancelId: 1,
      signal,
    });
    return signal.aborted || window.isDestroyed() ? null : response === 0;
  }

  async function afterCrash(): Promise<void> {
    const answer = await wantsReload('Reelseek’s window has stopped working.', 'Quit');
    if (answer === true) webContents.reload();
    if (answer === false) app.quit();
  }

  async function whileHung(): Promise<void> {
    if (!(await wantsReload('Reelseek’s window is not responding.', 'Wait'))) return;
    // A hung page cannot reload itself.
    isReloading = true;
    webContents.forcefullyCrashRenderer();
    webContents.reload();
  }

  webContents.on('render-process-gone', (_, { reason }) => {
    if (isReloading || reason === 'clean-exit') return;
    logFailure('page', `The page is gone: ${reason}.`);
    afterCrash().catch(logAs('app'));
  });
  webContents.on('unresponsive', () => {
    logFailure('page', 'The page is not responding.');
    whileHung().catch(logAs('app'));
  });
  webContents.on('preload-error', (_, _path, error) => logFailure('page', error));
  webContents.on('responsive', () => question.abort());
  webContents.on('did-finish-load', () => (isReloading = false));
}
