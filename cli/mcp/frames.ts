// The one tool that is not a method: frames of a video, as pictures.
import type { CallToolResult } from '@modelcontextprotocol/server';
import * as z from 'zod';
import { formatTime } from '../../core/engine/contract/format.ts';
import { idSchema, secondsSchema } from '../../core/engine/contract/limits.ts';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import type { Engine } from '../../core/engine/engine.ts';

const MOST_FRAMES = 12;

export const FRAMES = {
  description:
    'Shows a video’s frames at the given seconds, as small pictures. Of a video that is offline, the closest that are stored.',
  inputSchema: z.strictObject({ videoId: idSchema, times: z.array(secondsSchema).min(1).max(MOST_FRAMES) }),
};

export async function framesOf(
  engine: Engine,
  { videoId, times }: z.infer<typeof FRAMES.inputSchema>,
): Promise<CallToolResult> {
  const { path, duration, method } = await engine.api.playback({ videoId });
  const late = times.find((time) => time > (duration ?? 0));
  if (late !== undefined) throw new Error(`"${path}" is ${duration ?? 0} seconds long, so it has no frame at ${late}.`);
  const content: CallToolResult['content'] = [];
  for (const time of times) {
    const response = await engine.media(new Request(`reelseek://app/media${mediaPaths.thumbnail(videoId, time)}`));
    if (!response.ok) throw new Error(await response.text());
    content.push(
      { type: 'text', text: `${path} ${method === 'unavailable' ? '(offline) near' : 'at'} ${formatTime(time, true)}` },
      { type: 'image', mimeType: 'image/jpeg', data: Buffer.from(await response.arrayBuffer()).toString('base64') },
    );
  }
  return { content };
}
