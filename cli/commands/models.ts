import type { Command } from 'commander';
import { counted } from '../../core/engine/contract/format.ts';
import { factsOf } from '../../core/engine/contract/models.ts';
import type { LibraryCommand } from '../command.ts';
import { installOrOffer, noteLimits } from '../model-offer.ts';
import { withProgress } from '../progress.ts';
import { table } from '../terminal.ts';

export function addModelCommands(program: LibraryCommand): void {
  const group = program
    .command('models')
    .description('list, install, verify and change the model that understands your words');

  group
    .command('list', { isDefault: true })
    .description('show the models, and which one the library uses')
    .reads(async ({ api }) => {
      const { model } = await api.status();
      const models = (await api.listModels()).map((choice) => ({ ...choice, inUse: choice.id === model.id }));
      const rows = models.map((choice) => [
        choice.id,
        ...factsOf(choice),
        choice.inUse ? 'in use' : choice.installed ? 'installed' : choice.recommended ? 'recommended' : '',
        choice.summary,
      ]);
      const own = model.id && !models.some(({ inUse }) => inUse) ? [`The library uses the model in ${model.id}`] : [];
      return {
        json: { models, current: model.id || null },
        lines: [...table([['MODEL', 'SIZE', 'SPEED', 'LANGUAGES', 'STATE', ''], ...rows]), ...own],
      };
    });

  group
    .command('install')
    .description('download a model; an interrupted download resumes')
    .argument('[id]', 'one from "models list"; clip-laion is recommended', 'clip')
    .option('--from <dir>', 'take the files from this folder instead of downloading them')
    .reads(async (engine, wanted: string, { from }: { from?: string }, command: Command) => {
      const id = await installOrOffer(engine, command, wanted, from);
      return {
        json: { installed: id },
        lines: [`Installed ${id}. To move your library to it, run "reelseek models use ${id}".`],
      };
    });

  group
    .command('verify')
    .description('check that a model is whole, and that its words match pictures')
    .argument('[id|dir]', 'by default, the library’s')
    .reads(async ({ api }, given: string | undefined) => {
      const model = given ?? ((await api.status()).model.id || 'starter');
      const verdict = await api.verifyModel({ model });
      const rows = verdict.checks.map(({ ok, name, detail }) => [ok ? 'ok' : 'FAILED', name, detail]);
      if (!verdict.ok) process.exitCode = 1;
      return {
        json: { model, ...verdict },
        lines: [...table(rows), `${model} ${verdict.ok ? 'works' : 'does not work'}.`],
      };
    });

  group
    .command('use')
    .description('embed the library again with another model; the old one answers until that is done')
    .argument('<id|dir>')
    .option('--without-offline', 'switch even if some videos are offline; they are searchable again once they are back')
    .writes(async (engine, model: string, { withoutOffline }: { withoutOffline?: boolean }) => {
      await withProgress(engine, () => engine.api.useModel({ model }).then(() => engine.finishWork()));
      if (withoutOffline) await engine.api.finishModelChange();
      const status = await engine.api.status();
      const { model: current, modelChange } = status;
      noteLimits(status, model);
      const waiting = `${counted(modelChange?.waitingForOffline ?? 0, 'video')} must come back online before the switch. Connect the drive and index it, or add --without-offline.`;
      return {
        json: { current: current.id, modelChange },
        lines: [`The library uses ${current.name}.`, ...(modelChange ? [waiting] : [])],
      };
    });
}
