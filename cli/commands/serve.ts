import type { Command } from 'commander';
import { integerBetween } from '../arguments.ts';
import { wantsJson, withEngine } from '../context.ts';
import { notice, print } from '../terminal.ts';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the app in a browser on this computer')
    .option('--port <n>', 'by default, any free one', integerBetween(0, 65_535))
    .option('--open', 'open it in the default browser')
    .action(({ port, open: wantsBrowser }: { port?: number; open?: boolean }, command: Command) =>
      withEngine(command, { background: true }, async (engine, stopped) => {
        // Loaded here, so that the other commands start sooner.
        const { startServer } = await import('../serve/server.ts');
        const server = await startServer({ engine, port });
        print([wantsJson(command) ? JSON.stringify({ url: server.url }) : server.url]);
        notice('Reelseek is running at that address, for this computer alone. Press Ctrl-C to stop.');
        if (wantsBrowser)
          await (await import('open')).default(server.singleUseUrl).catch(() => notice('Could not open a browser.'));
        await stopped;
        await server.close();
        process.exitCode = 0;
      }),
    );
}
