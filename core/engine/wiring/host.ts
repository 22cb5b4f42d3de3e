import type { EngineEvent } from '../contract/api.ts';
import type { Settings } from '../contract/settings.ts';
import type { Power } from '../ingest/resources.ts';
import type { Spawn } from '../processes/spawn.ts';

/** What the parts of an open library need from the engine, which outlasts them. */
export interface Host {
  spawn: Spawn;
  /** Whether to watch the roots, and to take up unfinished work unasked. */
  background: boolean;
  /** How long the workers that answer searches stay when nothing asks them. */
  idleMs: number;
  power: () => Power;
  settings: () => Settings;
  emit: (event: EngineEvent) => void;
  /** The catalogue has changed. */
  onEdit: () => void;
  /** Only the progress of a scan or of indexing has. */
  onProgress: () => void;
}
