// What the loopback host serves to a caller that has passed the gate.
import { readFile } from 'node:fs/promises';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { builtPath } from '../../core/base/package-paths.ts';
import type { Reply } from '../../core/engine/contract/api.ts';
import { HTTP_ROUTES } from '../../core/engine/contract/bridge.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import type { Engine } from '../../core/engine/engine.ts';
import { pageFile } from '../../core/engine/serving/page.ts';
import { eventStream } from './events.ts';
import { listFolder } from './folders.ts';

export type ServedEngine = Pick<Engine, 'call' | 'subscribe' | 'media'>;

function refusal(message: string): Reply {
  return { ok: false, code: 'invalid', message };
}

/** A call that fails is still a 200 with its `Reply`: browsers log any other status as an error of the page. */
async function answer(context: Context, call: (parameters: unknown) => Promise<Reply>): Promise<Response> {
  let parameters: unknown;
  try {
    const body = await context.req.text();
    parameters = body === '' ? undefined : JSON.parse(body);
  } catch {
    return context.json(refusal('The body of the request is not JSON.'), 400);
  }
  return context.json(await call(parameters));
}

/** Routes under `/:token`. */
export function routes(engine: ServedEngine): Hono {
  const limit = bodyLimit({
    maxSize: LIMITS.requestBytes,
    onError: (context) => context.json(refusal(`A request holds at most ${LIMITS.requestBytes / 2 ** 20} MB.`), 413),
  });
  return new Hono()
    .post(`/:token/${HTTP_ROUTES.api}/:method`, limit, (context) =>
      answer(context, (parameters) => engine.call(context.req.param('method'), parameters)),
    )
    .post(`/:token/${HTTP_ROUTES.folders}`, limit, (context) => answer(context, listFolder))
    .get(`/:token/${HTTP_ROUTES.events}`, (context) =>
      context.req.method === 'HEAD' ? context.body(null) : eventStream(engine),
    )
    .get(`/:token/${HTTP_ROUTES.media}/*`, (context) => engine.media(context.req.raw))
    .get('/:token/openapi.json', async (context) => {
      const url = new URL('.', context.req.url).href.slice(0, -1);
      const description = JSON.parse(await readFile(builtPath('openapi.json'), 'utf8')) as object;
      return context.json({ ...description, servers: [{ url }] });
    })
    .get('/:token', (context) => context.redirect(`${context.req.path}/`))
    .get('/:token/*', (context) => pageFile(context.req.path.replace(/^\/[^/]+/, '')));
}
