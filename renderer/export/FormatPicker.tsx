import type { ReactElement } from 'react';
import { Radio, RadioGroup } from 'react-aria-components';
import { EXPORT_GROUPS, type ExportChoice, suits } from './formats.ts';

interface Props {
  moments: number;
  value: ExportChoice;
  onChange: (choice: ExportChoice) => void;
  isReadOnly: boolean;
}

export function FormatPicker({ moments, value, onChange, isReadOnly }: Props): ReactElement {
  const all = EXPORT_GROUPS.flatMap(({ choices }) => choices);
  return (
    <RadioGroup
      className="export-formats"
      aria-label="Format"
      value={value.label}
      isReadOnly={isReadOnly}
      onChange={(label) => onChange(all.find((choice) => choice.label === label)!)}
    >
      {EXPORT_GROUPS.map(({ title, choices }) => (
        <fieldset key={title}>
          <legend className="label">{title}</legend>
          {choices
            .filter((choice) => suits(choice, moments))
            .map(({ label }) => (
              <Radio key={label} value={label} className="export-format">
                {label}
              </Radio>
            ))}
        </fieldset>
      ))}
    </RadioGroup>
  );
}
