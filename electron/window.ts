// The one window. It comes back where it was, and never leaves the app's own page.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import * as z from 'zod';
import { logFailure } from '../core/base/log.ts';
import { builtPath } from '../core/base/package-paths.ts';
import { ORIGIN } from './channels.ts';
import { offerReloadOnFailure } from './page-failures.ts';

const placeSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  maximized: z.boolean(),
});
/** So much of a remembered window must be on some display, in pixels each way. */
const GRIP = 80;

const placePath = (): string => join(app.getPath('userData'), 'window.json');

function rememberedPlace(): z.infer<typeof placeSchema> | null {
  try {
    const place = placeSchema.parse(JSON.parse(readFileSync(placePath(), 'utf8')));
    const { x, y, width } = place.bounds;
    const area = screen.getDisplayMatching(place.bounds).workArea;
    const reachable =
      x + width - GRIP > area.x &&
      x + GRIP < area.x + area.width &&
      y + GRIP > area.y &&
      y + GRIP < area.y + area.height;
    return reachable ? place : null;
  } catch {
    return null;
  }
}

function rememberPlace(window: BrowserWindow): void {
  try {
    writeFileSync(placePath(), JSON.stringify({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }));
  } catch {
    // A full disk must not stop the window from closing.
  }
}

export function openWindow(): BrowserWindow {
  const place = rememberedPlace();
  const window = new BrowserWindow({
    ...(place?.bounds ?? { width: 1360, height: 880 }),
    minWidth: 860,
    minHeight: 560,
    show: false,
    icon: builtPath('electron', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#131316' : '#f6f6f7',
    webPreferences: {
      preload: builtPath('electron', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  offerReloadOnFailure(window);
  window.once('ready-to-show', () => {
    if (place?.maximized) window.maximize();
    window.show();
  });
  window.on('close', () => rememberPlace(window));
  window.loadURL(`${ORIGIN}/`).catch((error: unknown) => logFailure('page', error));
  return window;
}
