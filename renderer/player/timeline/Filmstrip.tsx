// Pictures of the video along the timeline.
import { memo, type ReactElement, useState } from 'react';
import { mediaPaths } from '../../../core/engine/contract/media-paths.ts';
import type { Playback } from '../../../core/engine/contract/videos.ts';
import { mediaUrl } from '../../app/bridge.ts';
import { placed, type View } from './view.ts';

interface Props {
  video: Playback;
  view: View;
  /** Of the strip, in pixels. */
  width: number;
  height: number;
}

/** Stored pictures may be this many seconds apart. Tiles that are closer together need frames of their own. */
const STORED_SECONDS = 2;
/** An upright picture's tile is no narrower than this share of its height. */
const NARROWEST = 0.75;

export const Filmstrip = memo(function Filmstrip({ video, view, width, height }: Props): ReactElement {
  const [decoded, setDecoded] = useState<ReadonlySet<number>>(new Set());
  const tileWidth = height * Math.max(NARROWEST, (video.width ?? 1) / (video.height ?? 1));
  // Tiles last a power of two, so that the same pictures serve as the view moves and zooms.
  const seconds = 2 ** Math.round(Math.log2((view.span * tileWidth) / width));
  const first = Math.floor(view.start / seconds);
  const count = Math.ceil((view.start + view.span) / seconds) - first;
  const times = Array.from({ length: count }, (_, tile) => (first + tile) * seconds);
  // One at a time, as a browser has few connections and the video needs them more.
  const needsOwn = seconds < STORED_SECONDS && video.method !== 'unavailable';
  const awaited = needsOwn ? times.find((time) => !decoded.has(time)) : undefined;
  const settle = (time: number): void => setDecoded((known) => (known.has(time) ? known : new Set(known).add(time)));
  return (
    <>
      {times.map((time) => (
        <span key={time} className="film-tile" style={placed({ start: time, end: time + seconds }, view)}>
          <img src={mediaUrl(mediaPaths.preview(video.id, Math.round(time)))} alt="" fetchPriority="low" />
          {(time === awaited || decoded.has(time)) && (
            <img
              src={mediaUrl(mediaPaths.thumbnail(video.id, time))}
              alt=""
              fetchPriority="low"
              onLoad={() => settle(time)}
              onError={() => settle(time)}
            />
          )}
        </span>
      ))}
    </>
  );
});
