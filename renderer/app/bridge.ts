// The page's one way out: the desktop's preload where there is one, and else the loopback host.
import { create } from 'zustand';
import type { Api, EngineEvent, Method, Reply } from '../../core/engine/contract/api.ts';
import { type Bridge, type FolderListing, HTTP_ROUTES } from '../../core/engine/contract/bridge.ts';
import { useConnection } from './connection.ts';

const REOPEN_MS = 2000;

export class ApiError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

async function post(route: string, parameters: unknown): Promise<Reply> {
  try {
    return (await (await fetch(route, { method: 'POST', body: JSON.stringify(parameters) })).json()) as Reply;
  } catch {
    return {
      ok: false,
      code: 'disconnected',
      message: 'Reelseek is no longer running. Start it again, and open the address that it prints.',
    };
  }
}

function httpBridge(): Bridge {
  const listeners = new Set<(event: EngineEvent) => void>();
  // A browser allows few connections to one host, so all listeners share one stream.
  function listen(): void {
    const events = new EventSource(HTTP_ROUTES.events);
    events.addEventListener('message', ({ data }: MessageEvent<string>) => {
      for (const listener of listeners) listener(JSON.parse(data) as EngineEvent);
    });
    // It reconnects by itself, unless it was refused.
    events.addEventListener('error', () => events.readyState === events.CLOSED && setTimeout(listen, REOPEN_MS));
  }
  listen();
  return {
    call: (method, parameters) => post(`${HTTP_ROUTES.api}/${method}`, parameters),
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    mediaBase: HTTP_ROUTES.media,
    desktop: null,
  };
}

export const useDamage = create(() => ({ found: false }));

function valueOf(reply: Reply): unknown {
  if (reply.ok) return reply.value;
  if (reply.code === 'disconnected') useConnection.setState('lost', true);
  if (reply.code === 'library-damaged') useDamage.setState({ found: true });
  throw new ApiError(reply.code, reply.message);
}

export const bridge: Bridge = (window as { reelseek?: Bridge }).reelseek ?? httpBridge();
export const { desktop } = bridge;

export const api = new Proxy({} as Api, {
  get: (_, method: Method) => async (parameters: unknown) => valueOf(await bridge.call(method, parameters)),
});

export const mediaUrl = (path: string): string => bridge.mediaBase + path;

export async function listFolder(path?: string): Promise<FolderListing> {
  return valueOf(await post(HTTP_ROUTES.folders, { path })) as FolderListing;
}
