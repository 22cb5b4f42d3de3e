// The main process: it hosts the engine, and shows one window on it.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, BrowserWindow, dialog } from 'electron';
import { dataHome } from '../core/base/data-home.ts';
import { messageOf } from '../core/base/errors.ts';
import { type Engine, openEngine } from '../core/engine/engine.ts';
import { saveSettings } from '../core/engine/settings-file.ts';
import { activityIndicator } from './activity.ts';
import { CHANNELS } from './channels.ts';
import { answerPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { registerScheme, serveApp } from './protocol.ts';
import { spawnUtilityProcess } from './spawn.ts';
import { openWindow } from './window.ts';

/** The library may be locked, or on a drive that is not there. Null if the user gives up. */
async function openOrAsk(): Promise<Engine | null> {
  for (;;) {
    try {
      return await openEngine({ background: true, holder: 'the Reelseek app', spawn: spawnUtilityProcess });
    } catch (error) {
      const buttons = ['Try again', 'Choose another library…', 'Quit'];
      const { response } = await dialog.showMessageBox({
        type: 'error',
        message: 'Reelseek could not open its library.',
        detail: messageOf(error),
        buttons,
        cancelId: 2,
      });
      if (response === 2) return null;
      const [library] =
        response === 1
          ? (await dialog.showOpenDialog({ properties: ['openDirectory', 'createDirectory'] })).filePaths
          : [];
      if (library) await saveSettings({ library });
    }
  }
}

function showWindow(): BrowserWindow {
  const window = BrowserWindow.getAllWindows()[0];
  if (window?.isMinimized()) window.restore();
  window?.focus();
  return window ?? openWindow();
}

/** Quitting waits for the engine, which stops its workers and saves the graph. */
function closeOnQuit(engine: Engine): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    void engine.close().finally(() => app.exit());
  });
}

async function run(): Promise<void> {
  const engine = await openOrAsk();
  if (!engine) return app.quit();
  const showActivity = activityIndicator();
  engine.subscribe((event) => {
    if (event.type === 'status') showActivity(event.status);
    for (const { webContents } of BrowserWindow.getAllWindows())
      if (!webContents.isDestroyed()) webContents.send(CHANNELS.event, event);
  });
  closeOnQuit(engine);
  serveApp(engine);
  answerPage(engine);
  installMenu((command) => showWindow().webContents.send(CHANNELS.menu, command));
  app.on('second-instance', showWindow).on('activate', showWindow);
  // On a Mac an app outlives its window, and so does the indexing.
  app.on('window-all-closed', () => process.platform !== 'darwin' && app.quit());
  showWindow();
}

const userData = join(dataHome(), 'window');
mkdirSync(userData, { recursive: true });
app.setPath('userData', userData);
if (app.requestSingleInstanceLock()) {
  registerScheme();
  // Not awaited: Electron becomes ready only after this module has finished loading.
  app
    .whenReady()
    .then(run)
    .catch((error: unknown) => {
      dialog.showErrorBox('Reelseek could not start', messageOf(error));
      app.exit(1);
    });
} else app.quit();
