// The loopback host's routes, as OpenAPI 3.1 describes them.
import { folderRequestSchema } from '../../cli/serve/folders.ts';
import { HTTP_ROUTES } from '../../core/engine/contract/bridge.ts';
import { LIMITS } from '../../core/engine/contract/limits.ts';
import type { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import { type JsonSchema, parametersAsJson, type Row } from '../../core/engine/contract/method.ts';
import { METHODS } from '../../core/engine/contract/methods.ts';
import { referenceTo } from './schemas.ts';

const json = (schema: JsonSchema): object => ({ 'application/json': { schema } });
const FAILURE: JsonSchema = { $ref: referenceTo('Failed') };
const FORBIDDEN = { description: 'The token, the Host or the Origin is wrong.' };

export const FAILED: JsonSchema = {
  type: 'object',
  properties: {
    ok: { const: false },
    code: { type: 'string', description: 'For programs, such as `invalid`, `not-found` or `offline`.' },
    message: { type: 'string', description: 'For people: the thing, the cause and the next step.' },
  },
  required: ['ok', 'code', 'message'],
};

type OfVideo = Exclude<keyof typeof mediaPaths, 'exported'>;

const MEDIA: Record<OfVideo, { type: string; description: string; ranges?: boolean }> = {
  thumbnail: { type: 'image/jpeg', description: 'The frame that is showing at `t`.' },
  preview: { type: 'image/jpeg', description: 'The stored picture that is closest to `t`.' },
  video: { type: '*/*', description: 'The file itself.', ranges: true },
  transcode: { type: 'video/mp4', description: 'A live fragmented MP4 whose time 0 is `t`.', ranges: true },
};

function call(operationId: string, row: Pick<Row, 'description' | 'parameters'>, value?: JsonSchema): object {
  const { description, parameters } = row;
  const succeeded: JsonSchema = {
    type: 'object',
    properties: { ok: { const: true }, ...(value && { value }) },
    required: value ? ['ok', 'value'] : ['ok'],
  };
  const responses = {
    200: { description: 'The outcome, also of a call that failed.', content: json({ oneOf: [succeeded, FAILURE] }) },
    400: { description: 'The body is not JSON.', content: json(FAILURE) },
    403: FORBIDDEN,
    413: { description: `The body is over ${LIMITS.requestBytes / 2 ** 20} MB.`, content: json(FAILURE) },
  };
  const requestBody = {
    required: !parameters.safeParse(undefined).success,
    content: json(parametersAsJson(parameters)),
  };
  return { post: { operationId, description, requestBody, responses } };
}

function media(name: string, { type, description, ranges }: (typeof MEDIA)['video']): object {
  const parameters = [
    { name: 'videoId', in: 'path', required: true, schema: { type: 'integer', minimum: 1 } },
    ...(name === 'video'
      ? []
      : [{ name: 't', in: 'query', description: 'Seconds.', schema: { type: 'number', minimum: 0, default: 0 } }]),
    ...(name === 'transcode'
      ? [{ name: 'sound', in: 'query', description: 'A `stream` from `listSoundTracks`.', schema: { type: 'integer' } }]
      : []),
    ...(ranges ? [{ name: 'Range', in: 'header', schema: { type: 'string' } }] : []),
  ];
  const responses = {
    200: { description: 'All of it.', content: { [type]: {} } },
    ...(ranges && { 206: { description: 'The range that was asked for.', content: { [type]: {} } } }),
    400: { description: '`t` is not a number of seconds.' },
    403: FORBIDDEN,
    404: { description: 'The video is not in the library, or is offline.' },
    ...(name === 'video' && { 416: { description: 'The range lies outside the file.' } }),
    500: { description: 'The video could not be read. The body says why.' },
  };
  return { get: { operationId: `media_${name}`, description, parameters, responses } };
}

const EXPORTED = {
  get: {
    operationId: 'media_exported',
    description: 'The file that an export has written, if it wrote just one. It has byte ranges.',
    parameters: [{ name: 'ticket', in: 'query', required: true, schema: { type: 'string' } }],
    responses: {
      200: { description: 'All of it.', content: { '*/*': {} } },
      206: { description: 'The range that was asked for.', content: { '*/*': {} } },
      403: FORBIDDEN,
      404: { description: 'No such export had this ticket, or its file has gone.' },
    },
  },
};

function plainGet(operationId: string, description: string, content: object): object {
  return { get: { operationId, responses: { 200: { description, content }, 403: FORBIDDEN } } };
}

export function pathsOf(results: Record<string, JsonSchema>): Record<string, object> {
  const paths: Record<string, object> = {};
  for (const [method, row] of Object.entries(METHODS))
    paths[`/${HTTP_ROUTES.api}/${method}`] = call(method, row, results[method]);
  for (const [name, kind] of Object.entries(MEDIA))
    paths[`/${HTTP_ROUTES.media}/${name}/{videoId}`] = media(name, kind);
  const listFolder = {
    description: 'The folders in a folder. By default, in the home folder.',
    parameters: folderRequestSchema,
  };
  return {
    ...paths,
    [`/${HTTP_ROUTES.media}/exported`]: EXPORTED,
    [`/${HTTP_ROUTES.folders}`]: call('folders', listFolder, { $ref: referenceTo('FolderListing') }),
    [`/${HTTP_ROUTES.events}`]: plainGet('events', 'Server-sent events, each an `EngineEvent` as JSON.', {
      'text/event-stream': {},
    }),
    '/openapi.json': plainGet('openapi', 'This description.', json({ type: 'object' })),
  };
}
