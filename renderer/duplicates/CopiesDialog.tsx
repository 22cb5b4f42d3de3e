// Where one video's copies are, and the badge and the button that tell of them.
import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import { ask } from '../app/store.ts';
import { Button } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialogs.tsx';
import { CopyFiles } from './CopyFiles.tsx';
import { useDuplicates } from './use-duplicates.ts';

function CopiesDialog({ videoId, close }: { videoId: number; close: () => void }): ReactElement {
  const files = useDuplicates({ videoId })?.groups[0]?.files;
  return (
    <Dialog title="Copies of this recording" onClose={close} wide>
      <p className="muted">Reelseek shows the best one, and never deletes any.</p>
      {files && <CopyFiles files={files} onPlay={close} />}
      <div className="dialog-actions">
        <Button onPress={close}>Done</Button>
      </div>
    </Dialog>
  );
}

export function showCopies(videoId: number): void {
  void ask<void>((close) => <CopiesDialog videoId={videoId} close={close} />);
}

export function CopiesButton({ videoId }: { videoId: number }): ReactElement | null {
  const files = useDuplicates({ videoId })?.groups[0]?.files;
  // The answer for the video before stands until the next one comes.
  if (!files?.some((file) => file.videoId === videoId)) return null;
  return (
    <Button look="quiet" icon={Copy} onPress={() => showCopies(videoId)}>
      {counted(files.length - 1, 'copy', 'copies')}
    </Button>
  );
}

/** For the picture of a video that others are folded under. */
export function CopiesBadge({ count }: { count: number | undefined }): ReactElement | null {
  if (!count) return null;
  return (
    <span className="badge copies-badge">
      <Copy size={12} aria-hidden /> {counted(count, 'copy', 'copies')}
    </span>
  );
}
