import { existsSync, rmSync } from 'node:fs';
import { messageOf } from '../../base/errors.ts';
import { shardCapacity, StreamIndex } from '../../index/index.ts';
import { damagedCatalogue } from '../../library/catalogue.ts';
import { checkStorage, type Finding } from '../../library/check.ts';
import type { Library } from '../../library/library.ts';
import type { Store } from '../../library/stores.ts';
import type { CheckReport } from '../contract/videos.ts';
import { snapshotPath, snapshotTag } from '../graph/shard-set.ts';
import type { Parts } from '../wiring/parts.ts';

type Needs = Pick<Parts, 'library' | 'lookups' | 'tracks' | 'modelOf' | 'announce' | 'upkeep'>;

/** A missing snapshot is no fault: the log is replayed. */
async function checkSnapshots(library: Library, store: Store): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (let shard = 0, firstRow = 0; firstRow < store.rows; shard++, firstRow += shardCapacity(store.dimension)) {
    const path = snapshotPath(library.logPath(store), shard);
    if (!existsSync(path)) continue;
    await StreamIndex.load(path, { tag: snapshotTag(store.uuid, firstRow) }).then(
      (index) => index.close(),
      (error: unknown) => findings.push({ description: messageOf(error), repair: () => rmSync(path, { force: true }) }),
    );
  }
  return findings;
}

async function findingsIn({ library, lookups, tracks, modelOf }: Needs): Promise<Finding[]> {
  const miscounted = await lookups.run('miscountedVideos');
  const areThumbnailsSound = await lookups.areThumbnailsSound();
  const findings = await library.inTurn(() => checkStorage(library, { miscounted, areThumbnailsSound }));
  findings.push(...tracks.check());
  for (const store of library.stores) {
    findings.push(...(await checkSnapshots(library, store)));
    await modelOf(store).catch((error: unknown) => findings.push({ description: messageOf(error) }));
  }
  return findings;
}

interface CheckOptions {
  repair: boolean;
  /** What checking the catalogue has just shown. */
  isSound: boolean;
  /** What was done to open the library at all. */
  restored: string[];
}

export async function checkLibrary(parts: Needs, options: CheckOptions): Promise<CheckReport> {
  const { repair, isSound, restored } = options;
  const { library, announce, upkeep } = parts;
  const findings: Finding[] = isSound
    ? await findingsIn(parts)
    : [{ description: damagedCatalogue(library.folder).message }];
  for (const finding of repair ? findings : []) await finding.repair?.();
  const problems = findings.map(({ description, repair: mend }) => ({
    description,
    repaired: repair && mend !== undefined,
  }));
  if (problems.some(({ repaired }) => repaired)) {
    announce.footage();
    await announce.newRows();
  }
  if (repair && findings.every((finding) => finding.repair)) upkeep.enqueue();
  // The backup knows nothing of the footage that came after it.
  if (restored.length > 0) upkeep.scanInBackground();
  problems.unshift(...restored.map((description) => ({ description, repaired: true })));
  return { ok: problems.every(({ repaired }) => repaired), problems };
}
