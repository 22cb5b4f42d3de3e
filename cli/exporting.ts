// The options that searches and collections share for exporting their moments.
import { type Command, Option } from 'commander';
import { codeOf, messageOf, ReelseekError } from '../core/base/errors.ts';
import type { ExportRequest, ExportResult, Selection } from '../core/engine/contract/collections.ts';
import {
  editorOf,
  EXPORT_FORMATS,
  MOST_HANDLE_SECONDS,
  SHARE_MEGABYTES,
} from '../core/engine/contract/export-formats.ts';
import { failureNote, otherNotes } from '../core/engine/contract/export-notes.ts';
import { counted } from '../core/engine/contract/format.ts';
import { LIMITS } from '../core/engine/contract/limits.ts';
import { selectionOf } from '../core/engine/contract/selection.ts';
import type { Engine } from '../core/engine/engine.ts';
import { numberBetween } from './arguments.ts';
import { withProgress } from './progress.ts';
import { notice } from './terminal.ts';

export interface ExportOptions {
  export?: ExportRequest['format'];
  out?: string;
  lossless?: boolean;
  maxSize?: number;
  handles?: number;
  keepPlace?: boolean;
  overwrite?: boolean;
}

export function withExportOptions<Extended extends Command>(command: Extended): Extended {
  return command
    .optionsGroup('Export:')
    .addOption(
      new Option('--export <format>', 'write the moments out, as files or for an editor').choices(EXPORT_FORMATS),
    )
    .option('--out <path>', 'a folder for clips, and a file for the rest')
    .option('--lossless', 'copy clips without re-encoding; each then starts at a keyframe')
    .option(
      '--max-size <MB>',
      `the size that a shared video stays under (default: ${SHARE_MEGABYTES.usual})`,
      numberBetween(SHARE_MEGABYTES.least, SHARE_MEGABYTES.most),
    )
    .option('--handles <seconds>', 'add this much before and after each moment', numberBetween(0, MOST_HANDLE_SECONDS))
    .option('--keep-place', 'let the new files say where they were shot')
    .option('--overwrite', 'replace files that exist')
    .hook('preAction', (self) => {
      const { export: format, out, lossless, maxSize, handles, keepPlace } = self.opts<ExportOptions>();
      if (!format !== !out) self.error('error: --export and --out go together.');
      if (lossless && format !== 'clips') self.error('error: --lossless goes with --export clips.');
      if (maxSize !== undefined && format !== 'share') self.error('error: --max-size goes with --export share.');
      if (!format && (handles !== undefined || keepPlace))
        self.error('error: --handles and --keep-place go with --export.');
    });
}

export function explainExisting(error: unknown): never {
  throw codeOf(error) === 'exists'
    ? new ReelseekError('exists', `${messageOf(error)} Choose another name, or add --overwrite.`)
    : error;
}

export async function exportMoments(
  engine: Engine,
  moments: readonly Selection[],
  name: string,
  options: ExportOptions,
): Promise<ExportResult | null> {
  const { export: format, out: destination, lossless, maxSize, handles, keepPlace, overwrite } = options;
  if (!format || !destination) return null;
  if (moments.length === 0) {
    notice('There are no moments, so nothing was exported.');
    return null;
  }
  const title = name.trim().slice(0, LIMITS.nameCharacters) || undefined;
  const request = {
    format,
    destination,
    overwrite,
    handles,
    keepPlace,
    maxMegabytes: maxSize,
    name: title,
    cut: lossless ? 'lossless' : 'exact',
    selections: moments.map(selectionOf),
  } as const;
  const result = await withProgress(engine, () => engine.api.export(request)).catch(explainExisting);
  otherNotes(result).forEach(notice);
  notice(`Wrote ${format === 'clips' ? `${counted(result.files.length, 'clip')} to ` : ''}${destination}`);
  const editor = editorOf(format);
  if (editor) notice(editor.howTo);
  result.failed.map(failureNote).forEach(notice);
  if (result.failed.length > 0) process.exitCode = 1;
  return result;
}
