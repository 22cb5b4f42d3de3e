// The page and its media come from one private origin, so the page needs no access to files or to the network.
import { protocol, session } from 'electron';
import type { Engine } from '../core/engine/engine.ts';
import { pageFile } from '../core/engine/serving/page.ts';
import { MEDIA_PATH, ORIGIN, SCHEME } from './channels.ts';

/** Must be called before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, stream: true, supportFetchAPI: true } },
  ]);
}

export function isOurs(url: string): boolean {
  return url.startsWith(`${ORIGIN}/`);
}

/** The page may copy text and fill the screen, and nothing else. */
const isGranted = (permission: string): boolean => ['clipboard-sanitized-write', 'fullscreen'].includes(permission);

/** Must be the first use of the session. */
export function serveApp(engine: Engine): void {
  const { defaultSession } = session;
  // A new session downloads a dictionary for each of its languages in the next tick, even with the checker turned off.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isGranted(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => isGranted(permission));
  protocol.handle(SCHEME, (request) => {
    const { pathname } = new URL(request.url);
    if (!isOurs(request.url)) return new Response('Not found.', { status: 404 });
    return pathname.startsWith(`${MEDIA_PATH}/`) ? engine.media(request) : pageFile(pathname);
  });
}
