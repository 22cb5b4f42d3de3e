// The size that a shared video stays under: a common one, or any number.
import type { ReactElement } from 'react';
import { Input, NumberField } from 'react-aria-components';
import { SHARE_MEGABYTES } from '../../core/engine/contract/export-formats.ts';
import { Segments } from '../ui/controls.tsx';

const COMMON = Object.fromEntries([5, 10, SHARE_MEGABYTES.usual, 25, 100].map((size) => [size, `${size} MB`]));

export function SizePicker({
  value,
  onChange,
}: {
  value: number;
  onChange: (megabytes: number) => void;
}): ReactElement {
  return (
    <div className="field">
      <span className="label">Keep it under</span>
      <div className="row export-size">
        <Segments
          label="Keep it under"
          value={String(value)}
          options={COMMON}
          onChange={(size) => onChange(Number(size))}
        />
        <NumberField
          className="row"
          aria-label="Megabytes"
          minValue={SHARE_MEGABYTES.least}
          maxValue={SHARE_MEGABYTES.most}
          value={value}
          onChange={(size) => Number.isFinite(size) && onChange(size)}
        >
          <Input className="input numbers" />
          <span className="muted">MB</span>
        </NumberField>
      </div>
    </div>
  );
}
