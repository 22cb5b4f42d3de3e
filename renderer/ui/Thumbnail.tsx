import { Film } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { mediaPaths } from '../../core/engine/contract/media-paths.ts';
import type { Frame } from '../../core/engine/contract/search.ts';
import { mediaUrl } from '../app/bridge.ts';

interface Props {
  frame: Frame | null | undefined;
  /** The exact frame, which may have to be decoded. The closest stored picture shows until then. */
  exact?: boolean;
  alt?: string;
}

export function Thumbnail({ frame, exact = false, alt = '' }: Props): ReactElement {
  const [failed, setFailed] = useState<string | null>(null);
  const closest = frame && mediaUrl(mediaPaths.preview(frame.videoId, frame.time));
  const exactUrl = frame && mediaUrl(mediaPaths.thumbnail(frame.videoId, frame.time));
  return (
    <span className="thumbnail">
      {closest && closest !== failed ? (
        <>
          <img src={closest} alt={alt} draggable={false} onError={() => setFailed(closest)} />
          {exact && <img key={exactUrl} src={exactUrl!} alt="" draggable={false} fetchPriority="low" />}
        </>
      ) : (
        <Film size={18} aria-hidden />
      )}
    </span>
  );
}
