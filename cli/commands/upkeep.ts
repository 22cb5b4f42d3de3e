// check, compact and calibrate.
import type { Command } from 'commander';
import type { CalibrationReport } from '../../core/engine/contract/controller.ts';
import { formatBytes } from '../../core/engine/contract/format.ts';
import { numberBetween } from '../arguments.ts';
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

export function addUpkeepCommands(program: Command): void {
  program
    .command('check')
    .description('verify everything that the library stores')
    .option('--repair', 'mend what is damaged, and embed what was lost again')
    .action(({ repair = false }: { repair?: boolean }, command: Command) =>
      withEngine(command, { access: repair ? 'write' : 'read' }, async (engine) => {
        const result = await engine.api.check({ repair });
        await withProgress(engine, () => engine.finishWork());
        const problems = result.problems.map(
          ({ description, repaired }) => `${repaired ? 'Repaired' : 'Problem'}: ${description}`,
        );
        const verdict = result.ok
          ? 'The library is sound.'
          : repair
            ? 'Some problems remain.'
            : 'Run "reelseek check --repair" to mend what can be mended.';
        report(command, result, [...problems, verdict]);
        if (!result.ok) process.exitCode = 1;
      }),
    );

  program
    .command('compact')
    .description('give back the space of removed videos')
    .action((_: unknown, command: Command) =>
      withEngine(command, {}, async ({ api }) => {
        const result = await api.compact();
        report(command, result, [`Freed ${formatBytes(result.reclaimedBytes)} of vectors.`]);
      }),
    );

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
}
