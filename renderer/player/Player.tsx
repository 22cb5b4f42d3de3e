import './player.css';
import { useQuery } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight, FolderOpen, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { api, desktop } from '../app/bridge.ts';
import { attempt } from '../app/store.ts';
import { folderOf, formatDate, nameOf } from '../app/text.ts';
import { CopiesButton } from '../duplicates/CopiesDialog.tsx';
import { IconButton } from '../ui/controls.tsx';
import { Callout } from '../ui/layout.tsx';
import { closePlayer, play, type Playing, usePlayer } from './player-store.ts';
import { usePlayerKeys, Viewer } from './Viewer.tsx';

function Content({ list, index, query }: Playing): ReactElement {
  const moment = list[index]!;
  const { videoId } = moment;
  const { data: video, error } = useQuery({
    queryKey: ['playback', videoId],
    queryFn: () => api.playback({ videoId }),
    gcTime: 0,
  });
  const step = (by: number): void => {
    // What has the focus may be about to go, and the keys must go on working.
    document.querySelector<HTMLElement>('.player')?.focus();
    play(list, index + by, query);
  };
  usePlayerKeys({ ArrowUp: () => step(-1), ArrowDown: () => step(1) });
  return (
    <>
      <header className="row">
        <div className="grow">
          <Heading slot="title" className="clip">
            {video ? nameOf(video.path) : 'Opening…'}
          </Heading>
          <p className="muted small clip">
            {video && `${formatDate(video.shotAt)} · ${video.width}×${video.height} · ${folderOf(video.path)}`}
          </p>
        </div>
        <CopiesButton videoId={videoId} />
        {list.length > 1 && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Previous result"
              keys="↑"
              isDisabled={index === 0}
              onPress={() => step(-1)}
            />
            <span className="muted numbers">
              {index + 1} of {list.length}
            </span>
            <IconButton
              icon={ChevronRight}
              label="Next result"
              keys="↓"
              isDisabled={index === list.length - 1}
              onPress={() => step(1)}
            />
          </>
        )}
        {desktop && (
          <IconButton icon={FolderOpen} label="Show in folder" onPress={() => attempt(desktop!.revealVideo(videoId))} />
        )}
        <IconButton icon={X} label="Close" keys="Esc" onPress={closePlayer} />
      </header>
      {error && <Callout isError>{error.message}</Callout>}
      {video?.id === videoId ? (
        <Viewer key={index} video={video} moment={moment} query={query} />
      ) : (
        <div className="stage" />
      )}
    </>
  );
}

export function Player(): ReactElement {
  const playing = usePlayer((state) => state.playing);
  return (
    <ModalOverlay className="backdrop" isOpen={playing !== null} onOpenChange={closePlayer} isDismissable>
      <Modal className="player-frame">
        <Dialog className="player">{playing && <Content {...playing} />}</Dialog>
      </Modal>
    </ModalOverlay>
  );
}
