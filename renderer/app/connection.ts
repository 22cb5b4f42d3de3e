// Whether the engine answers. It is asked a trifle every few seconds, and any other call may find it gone sooner.
import { create } from 'zustand';
import type { Bridge } from '../../core/engine/contract/bridge.ts';

/** `waiting` has been asked and is silent. `lost` cannot be reached at all. */
export type Connection = 'answering' | 'waiting' | 'lost';

const ASK_EVERY_MS = { answering: 3000, waiting: 1000, lost: 1000 };
const PATIENCE_MS = 2500;

export const useConnection = create<Connection>(() => 'answering');

export function watchConnection(bridge: Pick<Bridge, 'call'>, onReturn: () => void): void {
  useConnection.subscribe((now) => now === 'answering' && onReturn());
  async function ask(): Promise<void> {
    const impatience = setTimeout(
      () => useConnection.setState((state) => (state === 'lost' ? state : 'waiting'), true),
      PATIENCE_MS,
    );
    const reply = await bridge.call('settings', undefined).catch(() => null);
    clearTimeout(impatience);
    const isLost = !reply || (!reply.ok && ['disconnected', 'closed'].includes(reply.code));
    useConnection.setState(isLost ? 'lost' : 'answering', true);
    setTimeout(() => void ask(), ASK_EVERY_MS[useConnection.getState()]);
  }
  void ask();
}
