// The Model Context Protocol server, on standard input and output. See docs/assistants.md.
import { type CallToolResult, fromJsonSchema, McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { logAs } from '../../core/base/log.ts';
import { HTTP_ROUTES } from '../../core/engine/contract/bridge.ts';
import type { Engine } from '../../core/engine/engine.ts';
import { type Description, type ObjectSchema, readDescription } from '../serve/openapi.ts';
import { notice } from '../terminal.ts';
import { FRAMES, framesOf } from './frames.ts';
import { LibraryAccess } from './library-access.ts';
import { INSTRUCTIONS, type Tool, TOOLS, WITHHELD_PARAMETERS } from './tools.ts';

export interface McpOptions {
  library?: string;
  allowWrites: boolean;
}

function parametersOf({ method, defaults = {} }: Tool, { paths }: Description): ObjectSchema {
  const { schema } = paths[`/${HTTP_ROUTES.api}/${method}`]!.post.requestBody.content['application/json'];
  const offered = Object.entries(schema.properties)
    .filter(([name]) => !WITHHELD_PARAMETERS.includes(name))
    .map(([name, property]) => [
      name,
      name in defaults ? { ...property, default: defaults[name], description: undefined } : property,
    ]);
  return { ...schema, properties: Object.fromEntries(offered) as ObjectSchema['properties'] };
}

/** Further digits would only use up an assistant's room. */
const rounded = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Math.round(value * 1e4) / 1e4 : value;

async function answer(engine: Engine, tool: Tool, parameters: object): Promise<CallToolResult> {
  const reply = await engine.call(tool.method, { ...tool.defaults, ...parameters });
  if (!reply.ok) throw new Error(reply.message);
  const value = tool.shorten?.(reply.value as never) ?? reply.value ?? { done: true };
  const text = JSON.stringify(Array.isArray(value) ? { items: value } : value, rounded);
  return { content: [{ type: 'text', text }], structuredContent: JSON.parse(text) as Record<string, unknown> };
}

function call(library: LibraryAccess, tool: Tool, parameters: object, signal: AbortSignal): Promise<CallToolResult> {
  if (!tool.writes) return library.read((engine) => answer(engine, tool, parameters));
  return library.alone(tool.writes === 'library' ? 'write' : 'read', (engine) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => void engine.close().catch(logAs('closing')));
    return answer(engine, tool, parameters);
  });
}

function newServer(library: LibraryAccess, description: Description, allowWrites: boolean): McpServer {
  const server = new McpServer(
    { name: 'reelseek', title: 'Reelseek', version: description.info.version },
    { instructions: INSTRUCTIONS },
  );
  const reads = { readOnlyHint: true, openWorldHint: false };
  for (const [name, tool] of Object.entries(TOOLS)) {
    if (tool.writes && !allowWrites) continue;
    const annotations = tool.writes
      ? { ...reads, readOnlyHint: false, destructiveHint: tool.destructive === true }
      : reads;
    const inputSchema = fromJsonSchema<object>({ ...parametersOf(tool, description) });
    server.registerTool(name, { description: tool.description, inputSchema, annotations }, (parameters, { mcpReq }) =>
      call(library, tool, parameters, mcpReq.signal),
    );
  }
  server.registerTool('frames', { ...FRAMES, annotations: reads }, (parameters) =>
    library.read((engine) => framesOf(engine, parameters)),
  );
  return server;
}

/** Settles when the assistant has gone, or the process is told to stop. */
export async function serveMcp({ library: folder, allowWrites }: McpOptions): Promise<void> {
  const [library, description] = [new LibraryAccess(folder), await readDescription()];
  const connection = serveStdio(() => newServer(library, description, allowWrites), {
    onerror: ({ message }) => notice(message),
  });
  await new Promise((settle) => {
    process.stdin.once('end', settle).once('close', settle);
    process.once('SIGINT', settle).once('SIGTERM', settle);
  });
  await connection.close();
  await library.close();
}
