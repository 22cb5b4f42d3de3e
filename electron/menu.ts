import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../core/engine/contract/bridge.ts';

export function installMenu(send: (command: MenuCommand) => void): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, key: string, command: MenuCommand): Item => ({
    label,
    accelerator: `CmdOrCtrl+${key}`,
    click: () => send(command),
  });
  const separator: Item = { type: 'separator' };
  const file: Item[] = [
    item('Add Folder…', 'O', 'add-folder'),
    item('Search by Picture…', 'Shift+O', 'search-by-picture'),
    separator,
    { role: isMac ? 'close' : 'quit' },
  ];
  const view: Item[] = [
    item('Search', 'F', 'show-search'),
    item('Collections', '2', 'show-collections'),
    item('Library', '3', 'show-library'),
    item('Controller', '4', 'show-controller'),
    item('Settings', ',', 'show-settings'),
    separator,
    ...(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role })),
    { role: 'toggleDevTools', visible: !app.isPackaged },
  ];
  const menus: Item[] = [
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus] : menus));
}
