import type { ExportResult, FailedClip } from './collections.ts';

export function failureNote({ number, message }: FailedClip): string {
  return `Moment ${number} failed. ${message}`;
}

/** `notes` names the failures too, for programs that do not know `failed`. These are the rest. */
export function otherNotes({ notes, failed }: ExportResult): string[] {
  const failures = new Set(failed.map(failureNote));
  return notes.filter((note) => !failures.has(note));
}
