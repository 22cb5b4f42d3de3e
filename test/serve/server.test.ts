import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { startServer } from '../../cli/serve/server.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import { scratchFolder } from '../support/scratch.ts';

let server, base, engine, listeners;

beforeEach(async () => {
  listeners = new Set();
  engine = {
    call: vi.fn(async (method, parameters) => ({ ok: true, value: { method, parameters } })),
    media: vi.fn(async () => new Response('picture')),
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
  };
  server = await startServer({ engine });
  base = new URL(server.url).pathname;
});

afterEach(() => server.close());

/** Unlike `fetch`, sends the path and the headers exactly as given. */
function send(path, { method = 'GET', headers = {}, body = undefined } = {}) {
  return new Promise((resolve, reject) => {
    const { hostname, port } = new URL(server.url);
    const outgoing = request({ hostname, port, path, method, headers, agent: false }, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') });
    });
    outgoing.on('error', reject).end(body);
  });
}

const post = (route, value) => fetch(server.url + route, { method: 'POST', body: JSON.stringify(value) });
const ROUTES = [
  ['GET', ''],
  ['GET', 'events'],
  ['GET', 'media/video/1'],
  ['POST', 'api/status'],
  ['POST', 'folders'],
];

async function expectAllRefused(prefix, headers = {}) {
  for (const [method, route] of ROUTES) {
    const { status, text } = await send(prefix + route, { method, headers });
    expect(status, `${method} ${prefix}${route}`).toBe(403);
    expect(text).not.toContain(base);
  }
  expect(engine.call).not.toHaveBeenCalled();
  expect(engine.media).not.toHaveBeenCalled();
  expect(listeners.size).toBe(0);
}

describe('the gate', () => {
  test('has a loopback address with a long token that differs at each start', async () => {
    const other = await startServer({ engine });
    await other.close();
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
    expect(new URL(other.url).pathname).not.toBe(base);
  });

  test('refuses a missing token', () => expectAllRefused('/'));

  test('refuses a wrong token, a part of the token and the token in another place', async () => {
    for (const prefix of [`/${'A'.repeat(32)}/`, `${base.slice(0, -2)}/`, `${base.slice(0, -1)}x/`, `/x${base}`]) {
      await expectAllRefused(prefix);
    }
  });

  test('refuses a foreign Host header', async () => {
    const { port } = new URL(server.url);
    for (const host of [`site.invalid:${port}`, `localhost.site.invalid:${port}`, '127.0.0.1', 'localhost:1']) {
      await expectAllRefused(base, { host });
    }
  });

  test('refuses a foreign Origin header', async () => {
    for (const origin of ['http://site.invalid', 'null', 'http://127.0.0.1:1', `https://${new URL(server.url).host}`]) {
      await expectAllRefused(base, { origin });
    }
  });

  test('admits its own page under the name localhost', async () => {
    const host = `localhost:${new URL(server.url).port}`;
    const { status } = await send(`${base}api/status`, { method: 'POST', headers: { host, origin: `http://${host}` } });
    expect(status).toBe(200);
  });

  test('leads from the single-use address to the page only once', async () => {
    const path = new URL(server.singleUseUrl).pathname;
    expect((await send(path)).headers.location).toBe(base);
    expect((await send(path)).status).toBe(403);
  });

  test('sends the content policy and withholds the referrer with every answer', async () => {
    for (const path of ['/', base, `${base}media/preview/1`, `${base}missing.js`]) {
      const { headers } = await send(path);
      expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
      expect(headers['content-security-policy']).not.toContain('unsafe');
      expect(headers['referrer-policy']).toBe('no-referrer');
      expect(headers['access-control-allow-origin']).toBeUndefined();
    }
  });

  test("serves nothing from outside the renderer's folder", async () => {
    const climbs = ['../../', '..%2f..%2f', '%2e%2e/%2e%2e/', '..\\..\\', '..%5c..%5c', '%252e%252e/%252e%252e/'];
    for (const climb of climbs) expect([403, 404], climb).toContain((await send(`${base}${climb}package.json`)).status);
  });
});

describe('calls', () => {
  test("hands the method and its parameters to the engine, and returns the engine's reply", async () => {
    const reply = await (await post('api/search', { text: 'naïve <b>' })).json();
    expect(reply).toEqual({ ok: true, value: { method: 'search', parameters: { text: 'naïve <b>' } } });
  });

  test('takes an empty body as no parameters', async () => {
    await post('api/status', undefined);
    expect(engine.call).toHaveBeenCalledWith('status', undefined);
  });

  test('refuses a body that is not JSON', async () => {
    const { status, text } = await send(`${base}api/search`, { method: 'POST', body: '{' });
    expect([status, JSON.parse(text).code]).toEqual([400, 'invalid']);
  });

  test('makes no call for a GET', async () => {
    expect((await send(`${base}api/compact`)).status).toBe(404);
    expect(engine.call).not.toHaveBeenCalled();
  });

  test('accepts a body of exactly the limit', async () => {
    expect((await send(`${base}api/status`, { method: 'POST', body: '{}'.padEnd(LIMITS.requestBytes) })).status).toBe(
      200,
    );
  });

  test.each(['api/addPicture', 'folders'])('refuses an oversize body for %s, declared or not', async (route) => {
    const declared = { 'content-length': LIMITS.requestBytes + 1 };
    expect((await send(base + route, { method: 'POST', headers: declared })).status).toBe(413);
    const chunked = {
      method: 'POST',
      headers: { 'transfer-encoding': 'chunked' },
      body: '{}'.padEnd(LIMITS.requestBytes + 1),
    };
    expect((await send(base + route, chunked)).status).toBe(413);
    expect(engine.call).not.toHaveBeenCalled();
  });
});

describe('streams', () => {
  test('sends events until the page leaves', async () => {
    const reader = (await fetch(`${server.url}events`)).body.pipeThrough(new TextDecoderStream()).getReader();
    await reader.read();
    listeners.forEach((listener) => listener({ type: 'export-progress', ticket: 'a\nb', progress: 1 }));
    expect((await reader.read()).value).toBe('data: {"type":"export-progress","ticket":"a\\nb","progress":1}\n\n');
    await reader.cancel();
    await expect.poll(() => listeners.size).toBe(0);
  });

  test('cuts off a page that has stopped reading events', async () => {
    await fetch(`${server.url}events`);
    for (let sent = 0; sent < 20; sent++) listeners.forEach((listener) => listener({ padding: 'x'.repeat(2 ** 20) }));
    expect(listeners.size).toBe(0);
  });

  test('tells the engine when the player abandons a stream', async () => {
    const cancel = vi.fn();
    const start = (stream) => stream.enqueue(new Uint8Array(10));
    engine.media.mockResolvedValue(new Response(new ReadableStream({ start, cancel })));
    const response = await fetch(`${server.url}media/transcode/1?t=2`, { headers: { range: 'bytes=0-' } });
    await response.body.cancel();
    const [asked] = engine.media.mock.calls[0];
    expect([asked.url, asked.headers.get('range')]).toEqual([`${server.url}media/transcode/1?t=2`, 'bytes=0-']);
    await expect.poll(() => cancel.mock.calls.length).toBe(1);
  });

  test('closes while a page is still listening', async () => {
    await fetch(`${server.url}events`);
    await server.close();
    await expect.poll(() => listeners.size).toBe(0);
  });
});

describe('the folder picker', () => {
  test('lists visible folders in natural order, with links to folders and without files', async () => {
    const path = scratchFolder();
    for (const name of ['day 10', 'day 2', '.hidden']) mkdirSync(join(path, name));
    writeFileSync(join(path, 'clip.mp4'), '');
    symlinkSync(join(path, 'day 2'), join(path, 'Best'), 'junction');
    symlinkSync(join(path, 'gone'), join(path, 'dangling'), 'junction');
    const { value } = await (await post('folders', { path })).json();
    expect(value.folders).toEqual(['Best', 'day 2', 'day 10'].map((name) => ({ name, path: join(path, name) })));
    expect(value.parent).toBe(join(path, '..'));
  });

  test('starts at home', async () => {
    for (const parameters of [{}, { path: '~' }]) {
      const { value } = await (await post('folders', parameters)).json();
      expect([value.path, value.places[0].path]).toEqual([homedir(), homedir()]);
    }
  });

  test('says why a folder cannot be opened', async () => {
    const path = join(scratchFolder(), 'gone');
    expect((await (await post('folders', { path })).json()).message).toContain(`"${path}": it does not exist`);
    expect((await (await post('folders', { path: 7 })).json()).code).toBe('invalid');
  });
});

test('says so when the port is taken', async () => {
  const port = Number(new URL(server.url).port);
  await expect(startServer({ engine, port })).rejects.toThrow(`port ${port}: another program is using it`);
});
