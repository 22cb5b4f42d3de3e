// The user's settings, which hold across libraries.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../base/atomic-file.ts';
import { dataHome } from '../base/data-home.ts';
import { codeOf, messageOf, ReelseekError } from '../base/errors.ts';
import { decodeText } from '../base/decode-text.ts';
import * as z from 'zod';
import { type Settings, settingsSchema } from './contract/settings.ts';

const storedSchema = z.looseObject(settingsSchema.shape).partial();

const settingsPath = (): string => join(dataHome(), 'settings.json');

async function readStored(): Promise<z.infer<typeof storedSchema>> {
  try {
    return storedSchema.parse(JSON.parse(decodeText(await readFile(settingsPath()))));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return {};
    const cause =
      error instanceof z.ZodError
        ? error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')
        : messageOf(error);
    throw new ReelseekError(
      'bad-settings',
      `Could not read "${settingsPath()}": ${cause}. Correct the file, or delete it to start from the defaults.`,
    );
  }
}

export async function readSettings(): Promise<Settings> {
  const defaults: Settings = {
    sampling: 'standard',
    cpuShare: 1,
    gentle: true,
    useGpu: true,
    ffmpeg: null,
    library: join(dataHome(), 'library'),
    welcomed: false,
  };
  const stored = Object.entries(await readStored()).filter(([name]) => name in settingsSchema.shape);
  return { ...defaults, ...Object.fromEntries(stored) };
}

/** Whatever else the file holds is kept, as a newer release may have written it. */
export async function saveSettings(changes: Partial<Settings>): Promise<void> {
  await writeFileAtomically(settingsPath(), `${JSON.stringify({ ...(await readStored()), ...changes }, null, 2)}\n`);
}
