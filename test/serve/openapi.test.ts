import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromJsonSchema } from '@modelcontextprotocol/server';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, onTestFinished, test } from 'vitest';
import { routes } from '../../cli/serve/routes.ts';
import { startServer } from '../../cli/serve/server.ts';
import { METHODS } from '../../core/engine/contract/methods.ts';
import { newPlaces, open } from '../support/engine.ts';
import { sceneVideo } from '../support/footage.ts';
import { srtOf } from '../support/speech.ts';

async function served(library) {
  const engine = await open(library);
  const server = await startServer({ engine });
  onTestFinished(() => server.close());
  return { engine, description: await (await fetch(`${server.url}openapi.json`)).json() };
}

test('the description is valid OpenAPI, and has every method and route', async () => {
  const { engine, description } = await served(newPlaces().library);
  expect(await new Validator().validate(structuredClone(description))).toEqual({ valid: true });
  const paths = Object.keys(description.paths);
  expect(paths.filter((path) => path.startsWith('/api/'))).toEqual(
    Object.keys(METHODS).map((method) => `/api/${method}`),
  );
  const routed = routes(engine)
    .routes.map(({ path }) => path.split('/')[2])
    .filter((name) => name && name !== '*');
  expect(new Set(paths.map((path) => path.split('/')[1]))).toEqual(new Set(routed));
});

test('what the host takes and answers is what the description says', async () => {
  const { footage, library } = newPlaces();
  sceneVideo(join(footage, 'story.mp4'), 'black 3, red 3');
  writeFileSync(join(footage, 'story.srt'), srtOf([1, 2, 'Look, red!']));
  const { servers, paths, components } = (await served(library)).description;
  const problemsOf = ({ content }, value) =>
    fromJsonSchema({ ...content['application/json'].schema, components })['~standard'].validate(value).issues;
  const calls = {
    index: { paths: [footage] },
    createCollection: { name: 'Best' },
    addToCollection: { id: 1, selections: [{ videoId: 1, start: 0, end: 1, time: 0 }] },
    search: { text: 'red' },
    matchCurve: { text: 'red', videoId: 1 },
    playback: { videoId: 1 },
    transcript: { videoId: 1 },
    ...Object.fromEntries(
      [
        'status',
        'settings',
        'check',
        'controller',
        'listVideos',
        'listFolders',
        'listCollections',
        'listFacets',
        'listModels',
      ].map((name) => [name, {}]),
    ),
  };
  for (const [method, parameters] of Object.entries(calls)) {
    const { requestBody, responses } = paths[`/api/${method}`].post;
    const reply = await (
      await fetch(`${servers[0].url}/api/${method}`, { method: 'POST', body: JSON.stringify(parameters) })
    ).json();
    expect([method, reply.ok, problemsOf(requestBody, parameters), problemsOf(responses[200], reply)]).toEqual([
      method,
      true,
      undefined,
      undefined,
    ]);
  }
  const { requestBody, responses } = paths['/api/search'].post;
  expect(problemsOf(requestBody, { limit: 0 })).toBeDefined();
  expect(problemsOf(responses[200], { ok: true, value: { moments: [{}] } })).toBeDefined();
  expect((await fetch(`${servers[0].url}/media/thumbnail/1?t=4`)).headers.get('content-type')).toBe('image/jpeg');
}, 120_000);
