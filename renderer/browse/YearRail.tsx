import type { ReactElement } from 'react';
import { Toolbar } from 'react-aria-components';
import { counted } from '../../core/engine/contract/format.ts';
import type { Layout } from './layout.ts';

interface Props {
  years: Layout['years'];
  /** The year that is in view. */
  current: string | undefined;
  onJump: (index: number) => void;
}

/** Beside each year, a bar shows how much was shot in it. */
export function YearRail({ years, current, onJump }: Props): ReactElement {
  const most = Math.max(...years.map(({ count }) => count));
  return (
    <Toolbar className="year-rail" orientation="vertical" aria-label="Years">
      {years.map(({ year, first, count }) => (
        <button
          key={year}
          title={counted(count, 'video')}
          aria-current={year === current}
          onClick={() => onJump(first)}
        >
          <i style={{ width: 2 + 12 * Math.sqrt(count / most) }} />
          {year}
        </button>
      ))}
    </Toolbar>
  );
}
