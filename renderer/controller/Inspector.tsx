// The frame behind one insertion, beside the frame before it.
import { useQuery } from '@tanstack/react-query';
import { ArrowRight, ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Insertion } from '../../core/engine/contract/controller.ts';
import { counted, formatTime } from '../../core/engine/contract/format.ts';
import { api } from '../app/bridge.ts';
import { nameOf } from '../app/text.ts';
import { IconButton } from '../ui/controls.tsx';
import { Thumbnail } from '../ui/Thumbnail.tsx';
import { type Action, ACTIONS, describeInsertion } from './actions.ts';
import { nextColdStart } from './trace.ts';

export function Glyph({ action }: { action: Action }): ReactElement {
  return (
    <svg className="glyph" viewBox="-7 -7 14 14" style={{ fill: `var(--${action})` }} aria-hidden>
      <path d={ACTIONS[action].glyph} />
    </svg>
  );
}

export function Inspector({
  insertions,
  index,
  onPoint,
}: {
  insertions: readonly Insertion[];
  index: number;
  onPoint: (index: number) => void;
}): ReactElement {
  const { frameId, action, ratio, width, beam, distances } = insertions[index]!;
  const { label, meaning } = describeInsertion(insertions[index]!);
  // A frame of a removed video is still in the graph, and has no picture.
  const { data: [before, frame] = [] } = useQuery({
    queryKey: ['frames', frameId],
    queryFn: () =>
      Promise.all([frameId - 1, frameId].map(async (id) => (id < 0 ? null : api.locateFrame({ frameId: id })))),
  });
  const [earlier, later] = [nextColdStart(insertions, index, -1), nextColdStart(insertions, index, 1)];
  return (
    <section className="card stack tight inspector" aria-label="The insertion that is pointed at">
      <div className="row">
        <Glyph action={action} />
        <h2 className="grow">{label}</h2>
        <IconButton
          icon={ChevronLeft}
          label="Earlier fresh start"
          isDisabled={earlier < 0}
          onPress={() => onPoint(earlier)}
        />
        <IconButton
          icon={ChevronRight}
          label="Later fresh start"
          isDisabled={later < 0}
          onPress={() => onPoint(later)}
        />
      </div>
      <div className="row inspector-frames">
        <Thumbnail frame={before} exact alt="The frame before" />
        <ArrowRight size={16} aria-hidden />
        <Thumbnail frame={frame} exact alt="The inserted frame" />
      </div>
      <p className="small clip strong">
        {frame ? `${formatTime(frame.time)} in ${nameOf(frame.path)}` : 'A removed video'}
      </p>
      <p className="muted small inspector-meaning">{meaning}</p>
      <p className="muted small numbers">{`Beam ${beam}${beam < width ? ` of ${width}` : ''} · ${counted(distances, 'distance')}${ratio === null ? '' : ` · ratio ${ratio.toFixed(2)}`}`}</p>
    </section>
  );
}
