// Drives that are folders, which take turns at mount points. Import this before the engine.
import { mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, vi } from 'vitest';
import { scratchFolder } from './scratch.ts';

const { mounted } = vi.hoisted(() => ({ mounted: new Set<{ identity; name; mountPoint }>() }));

vi.mock('../../core/drives/volumes.ts', () => {
  const listVolumes = async () =>
    [...mounted].flatMap(({ identity, name, mountPoint }) => (identity ? { identity, name, mountPoint } : []));
  return { listVolumes, recentVolumes: listVolumes, mountSignature: async () => JSON.stringify(await listVolumes()) };
});

afterEach(() => mounted.clear());

export class FolderDrive {
  name;
  identity;
  mountPoint = null;
  #shelf = join(scratchFolder(), 'drive');

  /** With a null identity, the system cannot tell it from any other. */
  constructor(name, identity = `serial of ${name}`) {
    this.name = name;
    this.identity = identity;
    mkdirSync(this.#shelf);
  }

  at = (...names) => join(this.mountPoint ?? this.#shelf, ...names);

  mount(mountPoint) {
    mkdirSync(mountPoint, { recursive: true });
    rmdirSync(mountPoint);
    renameSync(this.#shelf, mountPoint);
    this.mountPoint = mountPoint;
    mounted.add(this);
  }

  eject() {
    renameSync(this.mountPoint, this.#shelf);
    this.mountPoint = null;
    mounted.delete(this);
  }
}
