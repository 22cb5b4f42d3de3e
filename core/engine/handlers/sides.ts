// Adds the sides of frames to footage that was indexed by its centre alone.
import { workingSize } from '../../base/resize.ts';
import { forEachInSlices } from '../../base/slices.ts';
import { progressOf, updateProgress } from '../../library/progress.ts';
import type { CroppedVideo } from '../../library/sides.ts';
import { planSpans } from '../../media/sampling.ts';
import { FIRST_PLACE } from '../../pictures/plan.ts';
import { hasSides } from '../../pictures/strips.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

async function withoutSides(workspace: Workspace): Promise<CroppedVideo[]> {
  const { active, pending } = workspace.library;
  // A change of model embeds everything again, sides and all.
  const videos = active && !pending ? await workspace.lookups.run('videosBelowPlace', active, FIRST_PLACE.look) : [];
  if (videos.length === 0) return [];
  const { shape } = await workspace.modelOf(active!);
  // A video whose length has been mended no longer has the plan that its sides would follow.
  const keepsPlan = (video: CroppedVideo): boolean => planSpans(video, video.rate).length === video.total;
  const lacking: CroppedVideo[] = [];
  await forEachInSlices(shape.fit === 'crop' ? videos : [], (video) => {
    if (hasSides(workingSize(video, shape), shape) && keepsPlan(video)) lacking.push(video);
  });
  return lacking;
}

export function sidesHandlers(workspace: Workspace): Handlers<'missingSides' | 'addSides'> {
  const { library } = workspace;
  return {
    missingSides: async () => ({ videos: (await withoutSides(workspace)).length }),
    async addSides() {
      const videos = await withoutSides(workspace);
      const { database, working } = library;
      // Each span gets a second one, for its sides.
      const extend = ({ id, total }: CroppedVideo): void => {
        const isStillThere = progressOf(database, working, id).total !== null;
        if (isStillThere) updateProgress(database, working, id, { total: 2 * total });
      };
      await database.writeInSlices(videos, extend, workspace.signal);
      workspace.enqueue(videos.map(({ id }) => id));
      return { videos: videos.length };
    },
  };
}
