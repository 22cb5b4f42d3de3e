// Runs the real main process and preload against the stand-in. Each test goes on from the last.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CHANNELS } from '../../electron/channels.ts';
import { openEngine } from '../../core/engine/engine.ts';
import { eventually, model } from '../support/engine.ts';
import { ffprobe, sceneVideo } from '../support/footage.ts';
import { scratchFolder } from '../support/scratch.ts';
import { app, BrowserWindow, dialog, powerSaveBlocker, protocol, seen, session, shell } from './stand-in.ts';

vi.mock('electron', () => import('./stand-in.ts'));

const footage = scratchFolder();
const video = sceneVideo(join(footage, 'story.mp4'), 'red 200, blue 6, green 100');
const window = () => BrowserWindow.getAllWindows()[0];
const bridge = () => seen.world.reelseek;
const call = async (method, parameters?) => (await bridge().call(method, parameters)).value;

test('says who holds the library, and opens a locked-down window once it is free', async () => {
  const other = await openEngine({ model, holder: 'a script' });
  dialog.showMessageBox.mockImplementation(() => other.close().then(() => ({ response: 0 })));
  await import('../../electron/main.ts');
  await import('../../electron/preload.ts');
  await eventually(() => expect(window()).toBeDefined());
  expect(dialog.showMessageBox.mock.calls).toMatchObject([[{ detail: expect.stringContaining('in use by a script') }]]);

  const { options, webContents } = window();
  expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect([options.webPreferences.preload, options.icon].map((path) => existsSync(path))).toEqual([true, true]);
  const [navigation, answer] = [{ preventDefault: vi.fn() }, vi.fn()];
  webContents.emit('will-navigate', navigation);
  session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](webContents, 'media', answer);
  expect([navigation.preventDefault.mock.calls.length, answer.mock.calls]).toEqual([1, [[false]]]);
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]({})).toEqual({ action: 'deny' });
  expect(Object.keys(bridge())).toEqual(['call', 'subscribe', 'mediaBase', 'desktop']);
});

test('indexes a chosen folder in utility processes, with taskbar progress and no sleep meanwhile', async () => {
  const listener = vi.fn();
  bridge().subscribe(listener);
  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [footage] });
  await call('addPaths', { paths: await bridge().desktop.chooseFolders({ title: 'Add', multiple: true }) });
  await eventually(() =>
    expect(listener).toHaveBeenCalledWith({
      type: 'status',
      status: expect.objectContaining({ library: expect.objectContaining({ frames: 306 }) }),
    }),
  );
  expect((await call('search', { text: 'blue' })).moments).toMatchObject([{ path: video, start: 200, end: 206 }]);
  expect(new Set(seen.children.map(({ serviceName }) => serviceName))).toEqual(
    new Set(['reelseek-query', 'reelseek-ingest', 'reelseek-index']),
  );
  expect(powerSaveBlocker.start).toHaveBeenCalledWith('prevent-app-suspension');
  await eventually(() => expect([seen.blockers.size, window().setProgressBar.mock.lastCall[0]]).toEqual([0, -1]));
  expect(window().setProgressBar.mock.calls.some(([progress]) => progress >= 0)).toBe(true);
});

test('serves the page under its policy and media by id, and nothing else', async () => {
  expect(protocol.registerSchemesAsPrivileged.mock.calls[0][0]).toMatchObject([
    { privileges: { standard: true, stream: true } },
  ]);
  const page = await seen.serve(window().webContents.mainFrame.url);
  expect([await page.text(), page.headers.get('content-security-policy')]).toEqual([
    expect.stringContaining('<title>Reelseek'),
    expect.stringContaining("default-src 'none'"),
  ]);
  expect((await seen.serve(`${bridge().mediaBase}/video/1`, { headers: { Range: 'bytes=0-9' } })).status).toBe(206);
  for (const url of [
    `reelseek://app${video}`,
    'reelseek://app/..%2F..%2Fpackage.json',
    'reelseek://other/media/video/1',
  ])
    expect((await seen.serve(url)).status, url).toBe(404);
});

test('refuses a sender that is not its own top frame, and an argument of the wrong kind', async () => {
  const sender = window().webContents;
  const foreign = { mainFrame: { url: 'reelseek://app.example/' } };
  for (const event of [
    { sender, senderFrame: { url: sender.mainFrame.url } },
    { sender, senderFrame: null },
    { sender: foreign, senderFrame: foreign.mainFrame },
  ]) {
    expect(await seen.handlers.get(CHANNELS.call)(event, 'status')).toMatchObject({ ok: false });
    expect(await seen.handlers.get(CHANNELS.desktop)(event, 'revealVideo', 1)).toMatchObject({ ok: false });
  }
  await expect(bridge().desktop.revealVideo(video)).rejects.toThrow(/expected number/);
  await expect(bridge().desktop.revealExport(video)).rejects.toThrow(/No export wrote that file/);
  expect(shell.showItemInFolder).not.toHaveBeenCalled();
});

test('reveals a video and an export, and drags out a real clip', async () => {
  const selection = { videoId: 1, start: 200, end: 206, time: 200 };
  dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(scratchFolder(), 'list.csv') });
  const destination = await bridge().desktop.chooseSaveFile({ title: 'Export', name: 'list.csv' });
  await call('export', { format: 'csv', selections: [selection], destination });
  await bridge().desktop.revealVideo(1);
  await bridge().desktop.revealExport(destination);
  expect(shell.showItemInFolder.mock.calls).toEqual([[video], [destination]]);
  await bridge().desktop.startDrag(selection);
  expect(Number(ffprobe(window().webContents.startDrag.mock.lastCall[0].file).format.duration)).toBeCloseTo(6, 0);
});

test('passes menu commands to the page, and keeps to one window that comes back where it was', () => {
  const listener = vi.fn();
  bridge().desktop.onMenuCommand(listener);
  seen.menu
    .flatMap(({ submenu = [] }) => submenu)
    .find(({ accelerator }) => accelerator === 'CmdOrCtrl+O')
    .click();
  expect(listener.mock.calls).toEqual([['add-folder']]);
  app.emit('second-instance');
  expect([BrowserWindow.getAllWindows().length, window().focus.mock.calls.length]).toEqual([1, 2]);

  for (const [x, expected] of [
    [50, 1000],
    [5000, 1360],
  ]) {
    window().bounds = { x, y: 40, width: 1000, height: 700 };
    window().close();
    app.emit('activate');
    expect(window().options.width).toBe(expected);
  }
});

test('a killed utility process is replaced, and quitting ends them all and frees the library', async () => {
  for (const { child } of seen.children) child.kill('SIGKILL');
  expect((await call('search', { text: 'green' })).moments).toHaveLength(1);
  app.quit();
  await eventually(() => expect(app.exit).toHaveBeenCalled());
  expect(seen.children.filter(({ child }) => child.exitCode === null && child.signalCode === null)).toEqual([]);
  await (await openEngine()).close();
});
