// The page and its media come from one private origin, so the page needs no access to files or to the network.
import { protocol, session } from 'electron';
import type { Engine } from '../core/engine/engine.ts';
import { pageFile } from '../core/engine/page.ts';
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

export function serveApp(engine: Engine): void {
  protocol.handle(SCHEME, (request) => {
    const { pathname } = new URL(request.url);
    if (!isOurs(request.url)) return new Response('Not found.', { status: 404 });
    return pathname.startsWith(`${MEDIA_PATH}/`) ? engine.media(request) : pageFile(pathname);
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  session.defaultSession.setSpellCheckerEnabled(false);
}
