// The Model Context Protocol server, on standard input and output. See docs/assistants.md.
import { type CallToolResult, fromJsonSchema, McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { logAs } from '../../core/base/log.ts';
import { type JsonSchema, parametersAsJson } from '../../core/engine/contract/method.ts';
import { METHODS } from '../../core/engine/contract/methods.ts';
import type { Engine } from '../../core/engine/engine.ts';
import { notice } from '../terminal.ts';
import { FRAMES, framesOf } from './frames.ts';
import { LibraryAccess } from './library-access.ts';
import { INSTRUCTIONS, type Tool, TOOLS, WITHHELD_PARAMETERS } from './tools.ts';

export interface McpOptions {
  library?: string;
  allowWrites: boolean;
  version: string;
}

function parametersOf({ method, defaults = {} }: Tool): JsonSchema {
  const schema = parametersAsJson(METHODS[method].parameters);
  const properties = schema.properties as Record<string, JsonSchema>;
  for (const name of WITHHELD_PARAMETERS) delete properties[name];
  // The contract's description may speak of the contract's default.
  for (const [name, value] of Object.entries(defaults))
    properties[name] = { ...properties[name], default: value, description: undefined };
  return schema;
}

/** Further digits would only use up an assistant's room. */
const PRECISION = 10_000;

const rounded = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Math.round(value * PRECISION) / PRECISION : value;

async function answer(engine: Engine, tool: Tool, parameters: object): Promise<CallToolResult> {
  const reply = await engine.call(tool.method, { ...tool.defaults, ...parameters });
  if (!reply.ok) throw new Error(reply.message);
  const value = tool.shorten?.(reply.value as never) ?? reply.value ?? { done: true };
  const text = JSON.stringify(Array.isArray(value) ? { items: value } : value, rounded);
  return { content: [{ type: 'text', text }], structuredContent: JSON.parse(text) as Record<string, unknown> };
}

function call(library: LibraryAccess, tool: Tool, parameters: object, signal: AbortSignal): Promise<CallToolResult> {
  const { writes } = METHODS[tool.method];
  if (writes === 'nothing') return library.read((engine) => answer(engine, tool, parameters));
  return library.alone(writes === 'library' ? 'write' : 'read', (engine) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => void engine.close().catch(logAs('closing')));
    return answer(engine, tool, parameters);
  });
}

function newServer(library: LibraryAccess, { allowWrites, version }: McpOptions): McpServer {
  const server = new McpServer({ name: 'reelseek', title: 'Reelseek', version }, { instructions: INSTRUCTIONS });
  const reads = { readOnlyHint: true, openWorldHint: false };
  for (const [name, tool] of Object.entries(TOOLS)) {
    const isReading = METHODS[tool.method].writes === 'nothing';
    if (!isReading && !allowWrites) continue;
    const { description = METHODS[tool.method].description, destructive = false } = tool;
    const annotations = isReading ? reads : { ...reads, readOnlyHint: false, destructiveHint: destructive };
    const inputSchema = fromJsonSchema<object>(parametersOf(tool) as object);
    server.registerTool(name, { description, inputSchema, annotations }, (parameters, { mcpReq }) =>
      call(library, tool, parameters, mcpReq.signal),
    );
  }
  server.registerTool('frames', { ...FRAMES, annotations: reads }, (parameters) =>
    library.read((engine) => framesOf(engine, parameters)),
  );
  return server;
}

/** Settles when the assistant has gone, or the process is told to stop. */
export async function serveMcp(options: McpOptions): Promise<void> {
  const library = new LibraryAccess(options.library);
  const connection = serveStdio(() => newServer(library, options), { onerror: ({ message }) => notice(message) });
  await new Promise((settle) => {
    process.stdin.once('end', settle).once('close', settle);
    process.once('SIGINT', settle).once('SIGTERM', settle);
  });
  await connection.close();
  await library.close();
}
