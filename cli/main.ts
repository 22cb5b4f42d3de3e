#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CommanderError, Option } from 'commander';
import { codeOf, messageOf } from '../core/base/errors.ts';
import { packageRoot } from '../core/base/package-paths.ts';
import { protectExclusions } from './arguments.ts';
import { LibraryCommand } from './command.ts';
import { addCollectionCommands } from './commands/collections.ts';
import { addDateCommand } from './commands/dates.ts';
import { addDriveCommands } from './commands/drives.ts';
import { addDuplicatesCommand } from './commands/duplicates.ts';
import { addFavouriteCommands } from './commands/favourites.ts';
import { addFootageCommands } from './commands/footage.ts';
import { addMcpCommand } from './commands/mcp.ts';
import { addModelCommands } from './commands/models.ts';
import { addNoteCommands } from './commands/notes.ts';
import { addPeopleCommands } from './commands/people.ts';
import { addSearchCommands } from './commands/search.ts';
import { addServeCommand } from './commands/serve.ts';
import { addTranscriptCommand } from './commands/transcript.ts';
import { addUpkeepCommands } from './commands/upkeep.ts';
import { notice } from './terminal.ts';

const EXIT = { failure: 1, usage: 2 };
const EPILOGUE = `
Start with:
  reelseek index ~/Videos
  reelseek search "a dog"

Exit status: 0 done, 1 some files failed or an error, 2 wrong usage.`;

const { version, description } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as Record<
  'version' | 'description',
  string
>;

const program = new LibraryCommand('reelseek')
  .description(description)
  .version(version)
  .addOption(new Option('--library <dir>', 'the library’s folder (default: the app’s)').env('REELSEEK_LIBRARY'))
  .option('--json', 'print one JSON value')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText('after', EPILOGUE)
  .exitOverride()
  .hook('preAction', (self) => {
    if (self.opts().library === '') self.error('error: --library needs a folder.');
  });

for (const add of [
  addFootageCommands,
  addDriveCommands,
  addDuplicatesCommand,
  addDateCommand,
  addSearchCommands,
  addTranscriptCommand,
  addCollectionCommands,
  addFavouriteCommands,
  addNoteCommands,
  addPeopleCommands,
  addModelCommands,
  addUpkeepCommands,
  addServeCommand,
  addMcpCommand,
])
  add(program);

// npm runs a script in the checkout, and paths are meant from where the user typed them.
if (['cli', 'start'].includes(process.env.npm_lifecycle_event ?? '') && process.env.npm_package_name === 'reelseek') {
  process.chdir(process.env.INIT_CWD ?? '.');
}
// A reader such as `head` may leave early.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await program.parseAsync(protectExclusions(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  else {
    notice(process.exitCode ? 'Stopped. What was finished has been kept.' : messageOf(error));
    process.exitCode ||= codeOf(error) === 'invalid' ? EXIT.usage : EXIT.failure;
  }
}
