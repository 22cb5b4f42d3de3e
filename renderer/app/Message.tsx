import type { ReactElement } from 'react';
import { closePlayer } from '../player/player-store.ts';
import { api } from './bridge.ts';
import { type Remedy, withoutCommands } from './remedies.ts';
import { attempt, show } from './store.ts';

function apply(remedy: Remedy): void {
  if ('switchOn' in remedy) return attempt(api.chooseTracks({ with: [remedy.switchOn] }));
  closePlayer();
  show(remedy.screen);
}

/** A message of the engine's, with a button wherever it names a command. */
export function Message({ children }: { children: string }): ReactElement {
  const { text, remedies } = withoutCommands(children);
  return (
    <>
      {text}
      {remedies.map((remedy, at) => (
        <button key={at} className="remedy" onClick={() => apply(remedy)}>
          {remedy.label}
        </button>
      ))}
    </>
  );
}
