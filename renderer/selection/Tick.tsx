import { Check } from 'lucide-react';
import type { ReactElement } from 'react';

/** The circle in an item's corner. The `PickArea` around it hears its clicks. */
export function Tick({ name, isPicked }: { name: string; isPicked: boolean }): ReactElement {
  return (
    <label className="tick">
      <input type="checkbox" tabIndex={-1} aria-label={`Select ${name}`} checked={isPicked} readOnly />
      <Check size={14} strokeWidth={3} aria-hidden />
    </label>
  );
}
