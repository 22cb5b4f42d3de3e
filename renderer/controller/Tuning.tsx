import { type ReactElement, useState } from 'react';
import type { ControllerSettings, ControllerState } from '../../core/engine/contract/controller.ts';
import { api } from '../app/bridge.ts';
import { attempt } from '../app/store.ts';
import { Button, Slider } from '../ui/controls.tsx';
import { adjustSettings } from './adjust-settings.ts';
import { sameSettings } from './trace.ts';

const KNOBS: [name: keyof ControllerSettings, label: string, least: number, most: number, step: number][] = [
  ['fallbackRatio', 'R, start afresh', 0.1, 6, 0.1],
  ['escalationThreshold', 'T, widen', 0.1, 6, 0.1],
  ['stepUp', 'Step up', 1, 16, 1],
  ['stepDown', 'Step down', 1, 16, 1],
  ['minWidth', 'Narrowest', 1, 128, 1],
  ['maxWidth', 'Widest', 1, 128, 1],
];

export function Tuning({ state }: { state: ControllerState }): ReactElement {
  const [settings, setSettings] = useState(state.settings);
  const apply = (next: ControllerSettings): void => {
    setSettings(next);
    attempt(api.configureController(next));
  };
  return (
    <section className="card stack tight" aria-label="Controller settings">
      <div className="row">
        <h2 className="grow">Live settings</h2>
        <Button look="quiet" isDisabled={sameSettings(settings, state.defaults)} onPress={() => apply(state.defaults)}>
          Reset
        </Button>
      </div>
      <div className="knobs">
        {KNOBS.map(([name, label, least, most, step]) => (
          <Slider
            key={name}
            label={label}
            minValue={least}
            maxValue={Math.max(most, state.settings[name])}
            step={step}
            value={settings[name]}
            onChange={(value) => setSettings(adjustSettings(settings, name, value))}
            onChangeEnd={(value) => apply(adjustSettings(settings, name, value))}
          />
        ))}
      </div>
    </section>
  );
}
