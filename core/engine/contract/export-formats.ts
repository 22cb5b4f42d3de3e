// What can be exported, and how each editor takes it in.

export const EDITORS = {
  premiere: { name: 'Premiere', extension: 'xml', howTo: 'In Premiere, choose File › Import and pick this file.' },
  'final-cut': {
    name: 'Final Cut',
    extension: 'fcpxml',
    howTo: 'In Final Cut, choose File › Import › XML and pick this file.',
  },
  resolve: {
    name: 'Resolve',
    extension: 'fcpxml',
    howTo: 'In Resolve, choose File › Import › Timeline and pick this file.',
  },
  kdenlive: { name: 'Kdenlive', extension: 'kdenlive', howTo: 'In Kdenlive, choose File › Open and pick this file.' },
  shotcut: { name: 'Shotcut', extension: 'mlt', howTo: 'In Shotcut, choose File › Open File and pick this file.' },
} as const;
export type Editor = keyof typeof EDITORS;

export const EXPORT_FORMATS = [
  ...(['share', 'clips', 'reel', 'gif', 'still'] as const),
  ...(Object.keys(EDITORS) as Editor[]),
  ...(['xml', 'fcpxml', 'mlt', 'otio', 'edl', 'csv'] as const),
] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const MOST_HANDLE_SECONDS = 600;
/** The usual size still goes by mail, where an attachment grows by a third and 25 MB is the common limit. */
export const SHARE_MEGABYTES = { least: 0.1, usual: 16, most: 4000 };

const EDITOR_OF_FORMAT: Partial<Record<ExportFormat, Editor>> = {
  xml: 'premiere',
  fcpxml: 'final-cut',
  mlt: 'shotcut',
};

/** The editor that a format is meant for, if there is one. */
export function editorOf(format: ExportFormat): (typeof EDITORS)[Editor] | undefined {
  return EDITORS[EDITOR_OF_FORMAT[format] ?? (format as Editor)];
}
