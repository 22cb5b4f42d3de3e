// Stands in for the `electron` module, for the main process and the preload at once. Utility processes are real.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { deserialize, serialize } from 'node:v8';
import { vi } from 'vitest';

/** Like Electron's messages, this refuses functions and shared memory. */
const cloned = (value) => deserialize(serialize(value));
const emitterWith = (members) => Object.assign(new EventEmitter(), members);
const windows = [];
const paths = { videos: tmpdir() };

export const seen = { children: [], handlers: new Map(), blockers: new Set(), world: {}, menu: [], serve: null };

export const app = emitterWith({
  isPackaged: false,
  whenReady: async () => {},
  requestSingleInstanceLock: vi.fn(() => true),
  setPath: (name, path) => (paths[name] = path),
  getPath: (name) => paths[name],
  exit: vi.fn(),
  quit: vi.fn(() => app.emit('will-quit', { preventDefault() {} })),
});

export const utilityProcess = {
  fork(entry, args, { serviceName }) {
    const execArgv = ['--import', new URL('utility-shim.js', import.meta.url).href];
    const child = fork(entry, args, { execArgv, serialization: 'advanced', stdio: ['ignore', 'ignore', 2, 'ipc'] });
    let spawned = false;
    const utility = emitterWith({
      postMessage: (message) => child.send(message, () => {}),
      kill: () => spawned && child.kill('SIGTERM'),
    });
    child.on('spawn', () => {
      spawned = true;
      utility.emit('spawn');
    });
    child.on('message', (message) => utility.emit('message', message));
    child.on('exit', (code) => utility.emit('exit', code ?? 1));
    seen.children.push({ serviceName, child });
    return utility;
  },
};

export class BrowserWindow extends EventEmitter {
  static getAllWindows = () => [...windows];
  static fromWebContents = (contents) => windows.find(({ webContents }) => webContents === contents) ?? null;

  webContents = emitterWith({
    mainFrame: { url: 'about:blank' },
    isDestroyed: () => false,
    send: (channel, message) => ipcRenderer.emit(channel, { sender: ipcRenderer }, cloned(message)),
    setWindowOpenHandler: vi.fn(),
    startDrag: vi.fn(),
  });
  setProgressBar = vi.fn();
  focus = vi.fn();
  isMinimized = () => false;
  isMaximized = () => false;
  getNormalBounds = () => this.bounds;

  constructor(options) {
    super();
    this.options = options;
    this.bounds = { x: 0, y: 0, width: options.width, height: options.height };
    windows.push(this);
  }

  async loadURL(url) {
    this.webContents.mainFrame.url = url;
  }

  close() {
    this.emit('close');
    windows.splice(windows.indexOf(this), 1);
  }
}

export const ipcMain = { handle: (channel, handler) => seen.handlers.set(channel, handler) };
export const ipcRenderer = emitterWith({
  async invoke(channel, ...args) {
    const sender = windows[0].webContents;
    return cloned(await seen.handlers.get(channel)({ sender, senderFrame: sender.mainFrame }, ...cloned(args)));
  },
});
export const contextBridge = { exposeInMainWorld: (name, value) => (seen.world[name] = value) };
export const webUtils = { getPathForFile: vi.fn() };
export const protocol = {
  registerSchemesAsPrivileged: vi.fn(),
  handle: (_, handler) => (seen.serve = (url, init) => handler(new Request(url, init))),
};
export const session = {
  defaultSession: {
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
    setSpellCheckerEnabled: vi.fn(),
  },
};
export const dialog = {
  showOpenDialog: vi.fn(),
  showSaveDialog: vi.fn(),
  showMessageBox: vi.fn(),
  showErrorBox: vi.fn(),
};
export const shell = { showItemInFolder: vi.fn() };
export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) };
export const powerSaveBlocker = {
  start: vi.fn(() => seen.blockers.add(0) && 0),
  stop: (id) => seen.blockers.delete(id),
};
export const screen = { getDisplayMatching: () => ({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }) };
export const nativeTheme = { shouldUseDarkColors: false };
export const nativeImage = { createFromPath: (path) => ({ resize: () => ({ path }) }) };
