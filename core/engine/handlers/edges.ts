// Adds the edges of frames to footage that was indexed by its centre alone.
import { workingSize } from '../../base/resize.ts';
import { forEachInSlices } from '../../base/slices.ts';
import { progressOf, updateProgress } from '../../library/progress.ts';
import type { CroppedVideo } from '../../library/cropped-videos.ts';
import { planSpans } from '../../media/sampling.ts';
import { FIRST_SPAN_NUMBER, spansWithEdges } from '../../pictures/plan.ts';
import { hasEdges } from '../../pictures/strips.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'library' | 'lookups' | 'modelOf' | 'upkeep' | 'signal'>;

async function withoutEdges({ library, lookups, modelOf }: Needs): Promise<CroppedVideo[]> {
  const { active, pending } = library;
  // A change of model embeds everything again, edges and all.
  const videos = active && !pending ? await lookups.run('videosWithSpansBelow', active, FIRST_SPAN_NUMBER.look) : [];
  if (videos.length === 0) return [];
  const { shape } = await modelOf(active!);
  // A video whose length has been mended no longer has the plan that its edges would follow.
  const keepsPlan = (video: CroppedVideo): boolean => planSpans(video, video.rate).length === video.total;
  const lacking: CroppedVideo[] = [];
  await forEachInSlices(shape.fit === 'crop' ? videos : [], (video) => {
    if (hasEdges(workingSize(video, shape), shape) && keepsPlan(video)) lacking.push(video);
  });
  return lacking;
}

export const edgeHandlers = handlers((parts: Needs) => {
  const { library, upkeep, signal } = parts;
  return {
    missingSides: async () => ({ videos: (await withoutEdges(parts)).length }),
    async addSides() {
      const videos = await withoutEdges(parts);
      const { database, working } = library;
      const extend = ({ id, total }: CroppedVideo): void => {
        const isStillThere = progressOf(database, working, id).total !== null;
        if (isStillThere) updateProgress(database, working, id, { total: spansWithEdges(total) });
      };
      await database.writeInSlices(videos, extend, signal);
      upkeep.enqueue(videos.map(({ id }) => id));
      return { videos: videos.length };
    },
  };
});
