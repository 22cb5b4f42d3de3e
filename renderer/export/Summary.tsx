// What an export will come to, and what stands in its way.
import type { ReactElement } from 'react';
import type { ExportPreview } from '../../core/engine/contract/collections.ts';
import type { ExportFormat } from '../../core/engine/contract/export-formats.ts';
import { counted, formatBytes, formatLength } from '../../core/engine/contract/format.ts';
import { Callout } from '../ui/layout.tsx';

interface Props {
  preview: ExportPreview;
  format: ExportFormat;
  /** Null for clips, which name themselves. */
  fileName: string | null;
}

/** A tenth of a megabyte is the least that is shown. */
const LEAST_BYTES = 100_000;

function sizeOf({ bytes, picture, refusal }: ExportPreview, format: ExportFormat): string {
  if (bytes === null) return refusal ? 'Too large' : 'Small: it only points at your footage';
  const size = `${format === 'share' ? 'At most' : 'Roughly'} ${formatBytes(Math.max(LEAST_BYTES, bytes))}`;
  return picture ? `${size}, at ${picture.width}×${picture.height}` : size;
}

export function Summary({ preview, format, fileName }: Props): ReactElement {
  const { seconds, clipNames, offline, refusal } = preview;
  const [firstClip, ...otherClips] = clipNames;
  const waiting = offline.map(({ whyOffline, moments }) => `${counted(moments, 'moment')} offline: ${whyOffline}`);
  return (
    <>
      <dl className="export-summary numbers">
        <dt>Length</dt>
        <dd>{format === 'still' ? 'One frame' : formatLength(seconds)}</dd>
        <dt>Size</dt>
        <dd>{sizeOf(preview, format)}</dd>
        <dt>{otherClips.length > 0 ? 'Files' : 'File'}</dt>
        <dd>
          {fileName ?? firstClip} {otherClips.length > 0 && `and ${otherClips.length} more`}
        </dd>
      </dl>
      {(refusal || waiting.length > 0) && (
        <Callout isError={refusal !== null}>
          {[refusal, ...waiting].join(' ')} {!refusal && format === 'clips' && 'Only the others can be saved now.'}
        </Callout>
      )}
    </>
  );
}
