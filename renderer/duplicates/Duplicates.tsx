// Every recording that is in more than one file, a page at a time.
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { DuplicateList } from '../../core/engine/contract/duplicates.ts';
import { counted } from '../../core/engine/contract/format.ts';
import { IconButton } from '../ui/controls.tsx';
import { Thumbnail } from '../ui/Thumbnail.tsx';
import { CopyFiles } from './CopyFiles.tsx';
import { useDuplicates } from './use-duplicates.ts';

const PAGE = 50;

export function useDuplicateCount(): number {
  return useDuplicates({ limit: 1 })?.total ?? 0;
}

function summaryOf({ total, waiting, waitingForOffline }: DuplicateList): string {
  const online = waiting - waitingForOffline;
  return [
    total > 0
      ? `${counted(total, 'recording')} in more than one file. Reelseek never deletes a copy.`
      : 'No copies here.',
    online > 0 && `${counted(online, 'video')} still to compare.`,
    waitingForOffline > 0 && `${counted(waitingForOffline, 'video')} to compare when offline footage is back.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function Duplicates({ containing }: { containing: string }): ReactElement | null {
  const [offset, setOffset] = useState(0);
  const list = useDuplicates({ containing, offset, limit: PAGE });
  if (!list) return null;
  const { groups, total } = list;
  return (
    <section className="duplicates" aria-label="Copies">
      <header className="row">
        <p className="muted grow">{summaryOf(list)}</p>
        {(total > PAGE || offset > 0) && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Newer"
              isDisabled={offset === 0}
              onPress={() => setOffset(offset - PAGE)}
            />
            <span className="muted numbers">{`Page ${offset / PAGE + 1} of ${Math.ceil(total / PAGE)}`}</span>
            <IconButton
              icon={ChevronRight}
              label="Older"
              isDisabled={offset + PAGE >= total}
              onPress={() => setOffset(offset + PAGE)}
            />
          </>
        )}
      </header>
      <ul key={offset}>
        {groups.map(({ files }) => {
          const { videoId, duration } = files[0]!;
          return (
            <li key={videoId}>
              <Thumbnail frame={duration ? { videoId, time: duration / 2 } : null} />
              <CopyFiles files={files} />
            </li>
          );
        })}
      </ul>
    </section>
  );
}
