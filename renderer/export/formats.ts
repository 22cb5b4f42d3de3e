import { type ExportRequest, UNTITLED } from '../../core/engine/contract/collections.ts';
import { type Editor, EDITORS } from '../../core/engine/contract/export-formats.ts';

export interface ExportChoice extends Pick<ExportRequest, 'format' | 'cut'> {
  label: string;
  explanation: string;
  /** None for clips, which go into a folder. */
  extension?: string;
  /** Offered for one moment alone, or for several alone. */
  only?: 'one' | 'several';
  /** It can say where it was shot. */
  holdsPlace?: boolean;
}

export interface ChoiceGroup {
  title: string;
  choices: ExportChoice[];
}

function editor(format: Editor): ExportChoice {
  const { name, extension } = EDITORS[format];
  return {
    format,
    label: name,
    extension,
    explanation: 'A timeline of your original footage, with nothing re-encoded.',
  };
}

export const EXPORT_GROUPS: readonly ChoiceGroup[] = [
  {
    title: 'To send or keep',
    choices: [
      {
        format: 'share',
        extension: 'mp4',
        label: 'Share',
        explanation: 'One small MP4 that any phone plays, with no location in it.',
      },
      {
        format: 'clips',
        cut: 'exact',
        holdsPlace: true,
        label: 'Exact clips',
        explanation: 'An MP4 for each moment, at full size and cut on the frame.',
      },
      {
        format: 'clips',
        cut: 'lossless',
        holdsPlace: true,
        label: 'Lossless clips',
        explanation: 'A copy of each moment in its original quality, from the keyframe before it.',
      },
      {
        format: 'reel',
        extension: 'mp4',
        only: 'several',
        holdsPlace: true,
        label: 'One reel',
        explanation: 'All the moments joined in order, at full size.',
      },
      {
        format: 'still',
        extension: 'png',
        only: 'one',
        holdsPlace: true,
        label: 'Still',
        explanation: 'This frame at full size.',
      },
      { format: 'gif', extension: 'gif', label: 'GIF', explanation: 'A small, silent loop for a chat.' },
    ],
  },
  {
    title: 'For your editor',
    choices: [editor('premiere'), editor('final-cut'), editor('resolve'), editor('kdenlive'), editor('shotcut')],
  },
  {
    title: 'For other programs',
    choices: [
      { format: 'otio', extension: 'otio', label: 'OpenTimelineIO', explanation: 'A timeline in the open format.' },
      { format: 'edl', extension: 'edl', label: 'EDL', explanation: 'An edit decision list in CMX 3600, as for Avid.' },
      { format: 'csv', extension: 'csv', holdsPlace: true, label: 'CSV', explanation: 'A list for a spreadsheet.' },
    ],
  },
];

export function suits({ only }: ExportChoice, moments: number): boolean {
  return only !== (moments === 1 ? 'several' : 'one');
}

const FILE_NAME_CHARACTERS = 60;

/** A title as a name that every file system takes. */
export function fileNameOf(title: string): string {
  return (
    title
      .replaceAll(/[\p{Cc}<>:"/\\|?*]/gu, ' ')
      .replace(/^[\s.]+/, '')
      .slice(0, FILE_NAME_CHARACTERS)
      .trim() || UNTITLED
  );
}
