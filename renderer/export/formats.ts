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
  columns: number;
  choices: ExportChoice[];
}

function editor(format: Editor, explanation: string): ExportChoice {
  return { format, explanation, label: EDITORS[format].name, extension: EDITORS[format].extension };
}

export const EXPORT_GROUPS: readonly ChoiceGroup[] = [
  {
    title: 'To keep or share',
    columns: 2,
    choices: [
      {
        format: 'clips',
        cut: 'exact',
        holdsPlace: true,
        label: 'Exact clips',
        explanation: 'Cut on the frame, as MP4.',
      },
      {
        format: 'clips',
        cut: 'lossless',
        holdsPlace: true,
        label: 'Lossless clips',
        explanation: 'Original quality, from the keyframe before.',
      },
      {
        format: 'reel',
        extension: 'mp4',
        only: 'several',
        holdsPlace: true,
        label: 'One reel',
        explanation: 'All the moments joined in order.',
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
    title: 'A timeline for your editor',
    columns: 5,
    choices: [
      editor('premiere', 'XML'),
      editor('final-cut', 'FCPXML'),
      editor('resolve', 'Own FCPXML'),
      editor('kdenlive', 'Project'),
      editor('shotcut', 'Project'),
    ],
  },
  {
    title: 'For other programs',
    columns: 3,
    choices: [
      { format: 'otio', extension: 'otio', label: 'OpenTimelineIO', explanation: 'An open timeline.' },
      { format: 'edl', extension: 'edl', label: 'EDL', explanation: 'CMX 3600, as for Avid.' },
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
