// The engine's messages also serve the command line, so some name a command. Here each has the button that does the same.
import { INDEXED_TRACKS, type IndexedTrackName } from '../../core/engine/contract/tracks.ts';

export type Remedy = { label: string } & ({ switchOn: IndexedTrackName } | { screen: 'settings' | 'library' });

const MODELS: Remedy = { label: 'Choose a model', screen: 'settings' };
const HEALTH: Remedy = { label: 'Open Settings', screen: 'settings' };

const REMEDIES: [command: RegExp, words: string, remedy: Remedy][] = [
  ...INDEXED_TRACKS.map((track): [RegExp, string, Remedy] => [
    new RegExp(`[:.] switch it on in Settings, or [^.]*--with ${track}"?`, 'i'),
    '',
    { label: 'Switch it on', switchOn: track },
  ]),
  [/, and "reelseek check --repair" puts it back/, '', HEALTH],
  [/run "reelseek models use" with it/, 'choose it again', MODELS],
  [/ Run "reelseek models install [^"]+"\./, '', MODELS],
  [/: "reelseek models install [^"]+", then "reelseek models use [^"]+"/, '', MODELS],
  [/ Or fetch \S+ yourself and run "reelseek models install [^"]+"\./, '', MODELS],
  [/ See what is with "reelseek list"\./, '', { label: 'Open the Library', screen: 'library' }],
];

export function withoutCommands(message: string): { text: string; remedies: Remedy[] } {
  const fitting = REMEDIES.filter(([command]) => command.test(message));
  return {
    text: fitting.reduce((text, [command, words]) => text.replace(command, words), message),
    remedies: [...new Set(fitting.map(([, , remedy]) => remedy))],
  };
}
