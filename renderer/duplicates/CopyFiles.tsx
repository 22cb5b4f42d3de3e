// The files of one recording, each with its folder and its size.
import './duplicates.css';
import { ClipboardCopy, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import type { DuplicateFile } from '../../core/engine/contract/duplicates.ts';
import { formatBytes } from '../../core/engine/contract/format.ts';
import { attempt, notify } from '../app/store.ts';
import { folderOf, nameOf } from '../app/text.ts';
import { play } from '../player/player-store.ts';
import { IconButton } from '../ui/controls.tsx';

interface Props {
  /** The best first. */
  files: readonly DuplicateFile[];
  onPlay?: () => void;
}

function relationOf(file: DuplicateFile, best: DuplicateFile): string {
  if (file === best) return 'Best';
  return file.videoId === best.videoId ? 'Identical' : 'Copy';
}

async function copyPath(path: string): Promise<void> {
  await navigator.clipboard.writeText(path);
  notify('Copied the path.');
}

export function CopyFiles({ files, onPlay }: Props): ReactElement {
  return (
    <ul className="copy-files">
      {files.map((file, rank) => {
        const { videoId, path, bytes, width, height, duration, offline } = file;
        const name = nameOf(path);
        const open = (): void => {
          onPlay?.();
          play([{ videoId, start: 0, end: duration ?? 0, time: 0 }], 0);
        };
        return (
          <li key={`${videoId} ${path}`} className="row">
            <div className="grow">
              <p className="row">
                <span className="clip strong">{name}</span>
                <span className="pill" data-state={rank === 0 ? 'ready' : undefined}>
                  {relationOf(file, files[0]!)}
                </span>
                {offline && (
                  <span className="pill" data-state="offline">
                    Offline
                  </span>
                )}
              </p>
              <p className="muted small copy-folder">{folderOf(path)}</p>
            </div>
            <span className="muted small numbers copy-size">{width !== null && `${width}×${height}`}</span>
            <span className="muted small numbers copy-size">{formatBytes(bytes)}</span>
            <IconButton icon={Play} label={`Play ${name}`} isDisabled={offline || !duration} onPress={open} />
            <IconButton
              icon={ClipboardCopy}
              label={`Copy the path of ${name}`}
              onPress={() => attempt(copyPath(path))}
            />
          </li>
        );
      })}
    </ul>
  );
}
