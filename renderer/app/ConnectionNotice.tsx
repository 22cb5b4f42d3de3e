import { LoaderCircle, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty } from '../ui/layout.tsx';
import { desktop } from './bridge.ts';
import { useConnection } from './connection.ts';

const ADVICE = desktop
  ? 'If it does not, quit Reelseek and start it again.'
  : 'If you start Reelseek again, open the new address that it prints.';

/** It covers every screen, as their empty lists would look like a lost library. */
export function ConnectionNotice(): ReactElement | null {
  const connection = useConnection();
  if (connection === 'answering') return null;
  if (connection === 'waiting')
    return (
      <output className="waiting" data-react-aria-top-layer>
        <LoaderCircle size={15} aria-hidden /> Waiting for Reelseek…
      </output>
    );
  return (
    <div className="lost" role="alert" data-react-aria-top-layer>
      <Empty icon={Unplug} title="Reelseek is not answering">
        <p>Your library is safe. This window carries on by itself as soon as it can. {ADVICE}</p>
      </Empty>
    </div>
  );
}
