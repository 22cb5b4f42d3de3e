// `node print-commands.js CHECKOUT` prints the commands of a built checkout, with their arguments and flags.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A parser is a function, so what it takes is recorded as those of these that it lets through. */
const SAMPLES = ['0', '0.01', '1', '600', '2000', '65535', '1:15.5', '2024-06', '2024-06-21', '2024-06-21 20:30'];
const WORDS = ['+7h', '-1y2d', 'all', 'speech,text,people', 'any words'];

function valuesOf({ argChoices, parseArg }) {
  const isTaken = (sample) => {
    try {
      parseArg(sample);
      return true;
    } catch {
      return false;
    }
  };
  const samples = [...SAMPLES, ...WORDS];
  const taken = argChoices ?? (parseArg ? samples.filter(isTaken) : samples);
  return taken.length === samples.length && !argChoices ? 'string' : taken.map((value) => `"${value}"`).join(' | ');
}

function describe(command, words) {
  const members = {};
  command.registeredArguments.forEach((argument, at) => {
    members[`argument ${at + 1}${argument.required ? '' : '?'}`] = valuesOf(argument);
    if (argument.variadic) members['more arguments?'] = valuesOf(argument);
  });
  for (const option of command.options) {
    const values = option.isBoolean() || option.negate ? 'flag' : valuesOf(option);
    members[`${option.long}${option.mandatory ? '' : '?'}`] = values;
    for (const other of [option.short, option.envVar].filter(Boolean)) members[`${other}?`] = values;
  }
  if (command._defaultCommandName) members['default command?'] = `"${command._defaultCommandName}"`;
  const below = command.commands.flatMap((child) =>
    [child.name(), ...child.aliases()].flatMap((name) => describe(child, `${words} ${name}`)),
  );
  return [[words, members], ...below];
}

// The command line exports nothing: it builds its program and parses. So the parsing is replaced.
const main = join(process.argv[2], 'dist', 'cli', 'main.js');
createRequire(main)('commander').Command.prototype.parseAsync = async function () {
  console.log(JSON.stringify(Object.fromEntries(describe(this, this.name()))));
};
await import(pathToFileURL(main).href);
