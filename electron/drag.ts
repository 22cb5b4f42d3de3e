// Dragging a clip out of the window. The file must exist before the drag starts, so it is cut ahead of time.
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { type NativeImage, nativeImage, type WebContents } from 'electron';
import { builtPath } from '../core/base/package-paths.ts';
import type { Selection } from '../core/engine/contract/collections.ts';
import type { Engine } from '../core/engine/engine.ts';

export function dragIcon(): NativeImage {
  return nativeImage.createFromPath(builtPath('electron', 'icon.png')).resize({ width: 48 });
}

export class DraggedClips {
  readonly #engine: Engine;
  readonly #folder: string;
  readonly #clips = new Map<string, Promise<string>>();

  /** An editor that a clip is dropped on may point at it for good, so `folder` is kept and is not a temporary one. */
  constructor(engine: Engine, folder: string) {
    this.#engine = engine;
    this.#folder = folder;
  }

  async prepare(selection: Selection): Promise<string> {
    const { path } = await this.#engine.api.playback({ videoId: selection.videoId });
    const key = JSON.stringify([path, selection.start, selection.end]);
    const clip = this.#clips.get(key) ?? this.#cut(selection);
    this.#clips.set(key, clip);
    clip.catch(() => this.#clips.delete(key));
    if (existsSync(await clip)) return clip;
    // The user has cleared the folder since.
    if (this.#clips.get(key) === clip) this.#clips.delete(key);
    return this.prepare(selection);
  }

  async start(selection: Selection, page: WebContents): Promise<void> {
    page.startDrag({ file: await this.prepare(selection), icon: dragIcon() });
  }

  /** Lossless, as that is ready in the time that it takes to press a button. */
  async #cut(selection: Selection): Promise<string> {
    await mkdir(this.#folder, { recursive: true });
    const destination = await mkdtemp(join(this.#folder, 'clip-'));
    return (await this.#engine.api.export({ format: 'clips', cut: 'lossless', selections: [selection], destination }))
      .files[0]!;
  }
}
