// Fetches one file from the hub, resuming and retrying. What arrives is trusted only after its hash is checked.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { EnvHttpProxyAgent, fetch, type Response } from 'undici';
import { codeOf, messageOf } from '../base/errors.ts';
import { sizeOf } from './listing.ts';

export interface DownloadOptions {
  signal?: AbortSignal;
  /** The bytes of this file that are on disk. */
  onProgress?: (bytes: number) => void;
  /** The first wait after a failure. Each next one is twice as long. */
  retryMilliseconds?: number;
}

/** Counted since the file last grew. */
const ATTEMPTS = 4;
const LONGEST_WAIT_SECONDS = 330;
const SILENCE_MS = 30_000;

class Refusal extends Error {
  /** Null if asking again will not help. */
  readonly waitSeconds: number | null;

  constructor(message: string, waitSeconds: number | null) {
    super(message);
    this.waitSeconds = waitSeconds;
  }
}

function requestedWait({ headers }: Response): number {
  const retryAfter = headers.get('retry-after') ?? '';
  const stated = [
    /;\s*t=(\d+)/.exec(headers.get('ratelimit') ?? '')?.[1],
    retryAfter,
    (Date.parse(retryAfter) - Date.now()) / 1000,
  ];
  return Math.min(LONGEST_WAIT_SECONDS, stated.map(Number).find((seconds) => seconds > 0) ?? 0);
}

function refusalIn(response: Response): Refusal | null {
  const { status, headers } = response;
  if (status === 429) return new Refusal('the server is limiting downloads (HTTP 429)', requestedWait(response));
  // A signed link that has expired answers 403, and the hub then hands out a new one.
  const passing = status >= 500 || status === 408 || (status === 403 && response.redirected);
  if (!response.ok) return new Refusal(`the server answered HTTP ${status}`, passing ? requestedWait(response) : null);
  if (!headers.get('content-type')?.startsWith('text/html')) return null;
  return new Refusal('a web page came instead of the file, as happens when a network wants you to sign in', null);
}

async function fetchRest(
  url: string,
  partial: string,
  bytes: number,
  dispatcher: EnvHttpProxyAgent,
  options: DownloadOptions,
): Promise<void> {
  const { signal, onProgress } = options;
  const have = (await sizeOf(partial)) ?? 0;
  const headers = { 'Accept-Encoding': 'identity', ...(have > 0 && { Range: `bytes=${have}-` }) };
  const response = await fetch(url, { headers, signal, dispatcher });
  const refusal = refusalIn(response);
  if (refusal || !response.body) {
    await response.body?.cancel();
    throw refusal ?? new Refusal('the server sent nothing', 0);
  }
  // A server may ignore the range and send everything.
  const start =
    response.status === 206 ? Number(/bytes (\d+)-/.exec(response.headers.get('content-range') ?? '')?.[1] ?? have) : 0;
  let received = start;
  async function* counted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      if ((received += chunk.length) > bytes)
        throw new Refusal('the server sent a larger file than the pinned one', null);
      yield chunk;
      onProgress?.(received);
    }
  }
  await pipeline(response.body, counted, createWriteStream(partial, { flags: start > 0 ? 'r+' : 'w', start }), {
    signal,
  });
  if (received < bytes) throw new Refusal('the connection closed early', 0);
}

function networkCause(error: unknown): string {
  const inner = error instanceof Error && error.cause ? error.cause : error;
  if (codeOf(inner) === 'ENOSPC') return 'the disk is full';
  if (['ENOTFOUND', 'EAI_AGAIN'].includes(codeOf(inner) ?? ''))
    return 'the server could not be found, so you may be offline';
  return `the connection failed (${messageOf(inner) || codeOf(inner)})`;
}

/** Brings the file at `partial` to its full length. The error's message is the cause, to go into a sentence. */
export async function download(url: string, partial: string, bytes: number, options: DownloadOptions): Promise<void> {
  const { signal, retryMilliseconds = 1000 } = options;
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS });
  try {
    for (let failures = 0, furthest = 0; (await sizeOf(partial)) !== bytes;) {
      try {
        await fetchRest(url, partial, bytes, dispatcher, options);
      } catch (error) {
        signal?.throwIfAborted();
        const refusal =
          error instanceof Refusal ? error : new Refusal(networkCause(error), codeOf(error) === 'ENOSPC' ? null : 0);
        const size = (await sizeOf(partial)) ?? 0;
        failures = size > furthest ? 1 : failures + 1;
        furthest = Math.max(furthest, size);
        if (refusal.waitSeconds === null || failures >= ATTEMPTS) throw refusal;
        await sleep(Math.max(1000 * refusal.waitSeconds, retryMilliseconds * 2 ** (failures - 1)), null, { signal });
      }
    }
  } finally {
    await dispatcher.destroy();
  }
}
