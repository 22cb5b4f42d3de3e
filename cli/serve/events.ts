import type { Engine } from '../../core/engine/engine.ts';

/** A page that has stopped reading is cut off at this backlog. Its EventSource reconnects when it wakes. */
const BACKLOG_BYTES = 8 * 2 ** 20;

/** The engine's events from now on, as server-sent events. */
export function eventStream(engine: Pick<Engine, 'subscribe'>): Response {
  const encoder = new TextEncoder();
  let unsubscribe: () => void;
  const body = new ReadableStream<Uint8Array>(
    {
      start(stream) {
        stream.enqueue(encoder.encode('retry: 1000\n\n'));
        unsubscribe = engine.subscribe((event) => {
          if ((stream.desiredSize ?? 0) > 0)
            return stream.enqueue(encoder.encode(`data: ${JSON.stringify(event)}\n\n`));
          unsubscribe();
          stream.close();
        });
      },
      cancel: () => unsubscribe(),
    },
    new ByteLengthQueuingStrategy({ highWaterMark: BACKLOG_BYTES }),
  );
  return new Response(body, { headers: { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' } });
}
