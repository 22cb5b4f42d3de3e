import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import { attempt } from '../app/store.ts';

/** Something to do with the selected items. The bar, the context menu and the keys all come from a list of these. */
export type Action = {
  label: string;
  icon: LucideIcon;
  /** As `chordOf` gives it. */
  chord?: string;
  /** In the bar, an action is only an icon unless it says otherwise. */
  look?: 'labelled' | 'primary';
  isOn?: boolean;
  isDisabled?: boolean;
} & ({ run: () => unknown } | { menu: ReactElement });

/** A failure is shown to the user. */
export function perform({ run }: { run: () => unknown }): void {
  attempt(Promise.resolve(run()));
}
