import type { ExportRequest } from '../../core/engine/contract/collections.ts';

export interface ExportChoice extends Pick<ExportRequest, 'format' | 'cut'> {
  label: string;
  explanation: string;
  /** None for clips, which go into a folder. */
  extension?: string;
  /** Offered for one moment alone, or for several alone. */
  only?: 'one' | 'several';
}

export const EXPORT_CHOICES: readonly ExportChoice[] = [
  { format: 'clips', cut: 'exact', label: 'Exact clips', explanation: 'Cut on the frame, as MP4.' },
  {
    format: 'clips',
    cut: 'lossless',
    label: 'Lossless clips',
    explanation: 'Original quality. The cut moves back to a keyframe.',
  },
  {
    format: 'reel',
    extension: 'mp4',
    only: 'several',
    label: 'One reel',
    explanation: 'All the moments joined in order.',
  },
  { format: 'still', extension: 'png', only: 'one', label: 'Still', explanation: 'This frame at full size.' },
  { format: 'csv', extension: 'csv', label: 'CSV', explanation: 'A list for a spreadsheet.' },
  { format: 'fcpxml', extension: 'fcpxml', label: 'FCPXML', explanation: 'A timeline for Final Cut Pro or Resolve.' },
  {
    format: 'otio',
    extension: 'otio',
    label: 'OpenTimelineIO',
    explanation: 'A timeline for Resolve, Kdenlive and others.',
  },
  { format: 'edl', extension: 'edl', label: 'EDL', explanation: 'A CMX 3600 list for Premiere or Avid.' },
];

/** A title as a name that every file system takes. */
export function fileNameOf(title: string): string {
  return (
    title
      .replaceAll(/[\p{Cc}<>:"/\\|?*]/gu, ' ')
      .replace(/^[\s.]+/, '')
      .slice(0, 60)
      .trim() || 'Reelseek'
  );
}
