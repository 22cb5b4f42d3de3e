// Adds the sides of frames to footage that was indexed by its centre alone.
import { workingSize } from '../../base/resize.ts';
import { forEachInSlices } from '../../base/slices.ts';
import { progressOf, updateProgress } from '../../library/progress.ts';
import type { CroppedVideo } from '../../library/sides.ts';
import { planSpans } from '../../media/sampling.ts';
import { FIRST_PLACE } from '../../pictures/plan.ts';
import { hasSides } from '../../pictures/strips.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'library' | 'lookups' | 'modelOf' | 'upkeep' | 'signal'>;

async function withoutSides({ library, lookups, modelOf }: Needs): Promise<CroppedVideo[]> {
  const { active, pending } = library;
  // A change of model embeds everything again, sides and all.
  const videos = active && !pending ? await lookups.run('videosBelowPlace', active, FIRST_PLACE.look) : [];
  if (videos.length === 0) return [];
  const { shape } = await modelOf(active!);
  // A video whose length has been mended no longer has the plan that its sides would follow.
  const keepsPlan = (video: CroppedVideo): boolean => planSpans(video, video.rate).length === video.total;
  const lacking: CroppedVideo[] = [];
  await forEachInSlices(shape.fit === 'crop' ? videos : [], (video) => {
    if (hasSides(workingSize(video, shape), shape) && keepsPlan(video)) lacking.push(video);
  });
  return lacking;
}

export const sidesHandlers = handlers((parts: Needs) => {
  const { library, upkeep, signal } = parts;
  return {
    missingSides: async () => ({ videos: (await withoutSides(parts)).length }),
    async addSides() {
      const videos = await withoutSides(parts);
      const { database, working } = library;
      // Each span gets a second one, for its sides.
      const extend = ({ id, total }: CroppedVideo): void => {
        const isStillThere = progressOf(database, working, id).total !== null;
        if (isStillThere) updateProgress(database, working, id, { total: 2 * total });
      };
      await database.writeInSlices(videos, extend, signal);
      upkeep.enqueue(videos.map(({ id }) => id));
      return { videos: videos.length };
    },
  };
});
