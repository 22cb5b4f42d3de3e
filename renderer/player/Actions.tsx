// What can be done with the chosen stretch, and with the frame that is showing.
import { Download, GripVertical, ScanSearch, StickyNote } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Selection } from '../../core/engine/contract/collections.ts';
import { selectionOf } from '../../core/engine/contract/selection.ts';
import type { Playback } from '../../core/engine/contract/videos.ts';
import { desktop } from '../app/bridge.ts';
import { attempt } from '../app/store.ts';
import { nameOf } from '../app/text.ts';
import { CollectMenu } from '../collections/CollectMenu.tsx';
import { exportSelections } from '../export/ExportDialog.tsx';
import { writeNote } from '../notes/NoteDialog.tsx';
import { searchLikeFrame } from '../search/search-store.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { closePlayer, type Playable } from './player-store.ts';
import { usePlayerKeys } from './use-player-keys.ts';

interface Props {
  video: Playback;
  chosen: Playable;
  time: number;
  /** Called before a dialog covers the player. */
  pause: () => void;
  children: ReactNode;
}

function DragHandle({ selection }: { selection: Selection }): ReactElement {
  return (
    <button
      className="button"
      draggable
      title="Drag a lossless clip, which starts at a keyframe, into a folder or an editor"
      onPointerDown={() => attempt(desktop!.prepareDrag(selection))}
      onDragStart={(event) => {
        event.preventDefault();
        attempt(desktop!.startDrag(selection));
      }}
    >
      <GripVertical size={16} aria-hidden /> Drag
    </button>
  );
}

export function Actions({ video, chosen, time, pause, children }: Props): ReactElement {
  function addNote(): void {
    pause();
    writeNote(chosen);
  }
  function findMore(): void {
    closePlayer();
    searchLikeFrame(video.id, time);
  }
  function exportIt(): void {
    pause();
    exportSelections([{ ...chosen, time }], nameOf(video.path).replace(/\.\w+$/, ''));
  }
  usePlayerKeys({ a: addNote, m: findMore, e: exportIt });
  return (
    <div className="row player-actions">
      <IconButton icon={StickyNote} label="Add a note" keys="A" onPress={addNote} />
      {children}
      <IconButton icon={ScanSearch} label="More like this frame" keys="M" onPress={findMore} />
      {desktop && video.method !== 'unavailable' && <DragHandle selection={selectionOf(chosen)} />}
      <CollectMenu selections={[chosen]} label="Collect" />
      <Button icon={Download} look="primary" onPress={exportIt}>
        Export
      </Button>
    </div>
  );
}
