// check, doctor, compact, calibrate and add-sides.
import type { Command } from 'commander';
import { codeOf, messageOf } from '../../core/base/errors.ts';
import type { CalibrationReport } from '../../core/engine/contract/controller.ts';
import { diagnosticLines } from '../../core/engine/contract/diagnostics.ts';
import { counted, formatBytes } from '../../core/engine/contract/format.ts';
import type { CheckReport } from '../../core/engine/contract/videos.ts';
import { doctor } from '../../core/engine/doctor.ts';
import type { EngineOptions } from '../../core/engine/engine.ts';
import { numberBetween } from '../arguments.ts';
import type { LibraryCommand } from '../command.ts';
import { report, withEngine } from '../context.ts';
import { withProgress } from '../progress.ts';
import { table } from '../terminal.ts';

function calibrationLines(result: CalibrationReport, applied: boolean): string[] {
  const { settings: chosen, reached } = result;
  const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
  const rows = [
    ['R and T', `${chosen.fallbackRatio} and ${chosen.escalationThreshold}`],
    ['Steps', `${chosen.stepUp} up, ${chosen.stepDown} down, between widths ${chosen.minWidth} and ${chosen.maxWidth}`],
    ['Mean width', `${result.meanWidth.toFixed(1)} (predicted ${result.predictedWidth.toFixed(1)})`],
    ['Warm starts', `${percent(result.warmStartRate)} (predicted ${percent(result.predictedWarmStartRate)})`],
    ['Recall@10', `${result.measuredRecall.toFixed(3)} (wanted ${result.targetRecall})`],
  ];
  const outcome = applied ? 'The index has been rebuilt with these settings.' : 'Nothing was changed.';
  return [...table(rows), reached ? outcome : 'No settings reached that recall, so nothing was changed.'];
}

async function check(command: Command, repair: boolean): Promise<void> {
  const options: EngineOptions = repair ? { restore: true } : { access: 'read', verify: true };
  const result = await withEngine(command, options, async (engine) => {
    const found = await engine.api.check({ repair });
    await withProgress(engine, () => engine.finishWork());
    return found;
  }).catch((error: unknown): CheckReport => {
    if (codeOf(error) !== 'library-damaged' && codeOf(error) !== 'library-lost') throw error;
    return { ok: false, problems: [{ description: messageOf(error), repaired: false }] };
  });
  const problems = result.problems.map(
    ({ description, repaired }) => `${repaired ? 'Repaired' : 'Problem'}: ${description}`,
  );
  const advice = repair ? 'Some problems remain.' : 'Run "reelseek check --repair" to mend what can be mended.';
  report(command, result, [...problems, result.ok ? 'The library is sound.' : advice]);
  if (!result.ok) process.exitCode = 1;
}

export function addUpkeepCommands(program: LibraryCommand): void {
  program
    .command('check')
    .description('verify everything that the library stores')
    .option('--repair', 'mend what is damaged, from a backup if need be, and embed what was lost again')
    .action(({ repair = false }: { repair?: boolean }, command: Command) => check(command, repair));

  program
    .command('doctor')
    .description('show versions, devices and the library’s health, to send with a report of a fault')
    .option('--file-names', 'keep the names of files and folders in it')
    .action(async ({ fileNames = false }: { fileNames?: boolean }, command: Command) => {
      const result = await doctor(command.optsWithGlobals<{ library?: string }>().library, fileNames);
      report(command, result, diagnosticLines(result));
      if (!result.ok) process.exitCode = 1;
    });

  program
    .command('compact')
    .description('give back the space of removed videos')
    .writes(async ({ api }) => {
      const result = await api.compact();
      return { json: result, lines: [`Freed ${formatBytes(result.reclaimedBytes)} of vectors.`] };
    });

  program
    .command('calibrate')
    .description('choose the controller’s settings from the library’s own vectors')
    .requiredOption(
      '--recall <share>',
      'the recall@10 that the graph should reach, such as 0.98',
      numberBetween(0.01, 1),
    )
    .option('--dry-run', 'report the choice without applying it')
    .action(({ recall, dryRun }: { recall: number; dryRun?: boolean }, command: Command) =>
      withEngine(command, { access: dryRun ? 'read' : 'write' }, async ({ api }) => {
        const result = await api.calibrate({ recall, apply: !dryRun });
        report(command, result, calibrationLines(result, !dryRun));
        if (!result.reached) process.exitCode = 1;
      }),
    );

  program
    .command('add-sides')
    .description('add the edges of wide and upright frames to footage that was indexed without them')
    .writes(async (engine) => {
      const result = await engine.api.addSides();
      await withProgress(engine, () => engine.finishWork());
      const done = `Added the edges of ${counted(result.videos, 'video')}.`;
      return { json: result, lines: [result.videos > 0 ? done : 'No video is missing its edges.'] };
    });
}
