import { findFfmpeg } from '../media/find.ts';
import type { Diagnostics } from './contract/diagnostics.ts';
import { openEngine } from './engine.ts';
import { diagnose } from './diagnostics/report.ts';

/** Diagnostics for a library that is not open, and that may not open at all. */
export async function doctor(library: string | undefined, fileNames: boolean): Promise<Diagnostics> {
  const engine = await openEngine({ library, access: 'read', verify: true }).catch((error: unknown) => error as Error);
  if (engine instanceof Error)
    return diagnose({ api: engine, fileNames, ffmpeg: () => findFfmpeg(process.env.REELSEEK_FFMPEG) });
  try {
    return await engine.api.diagnostics({ fileNames });
  } finally {
    await engine.close();
  }
}
