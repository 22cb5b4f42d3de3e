// The app's controls: React Aria's behaviour under our own look.
import { Check, ChevronDown, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import * as Aria from 'react-aria-components';

type ButtonProps = Omit<Aria.ButtonProps, 'children' | 'className'>;

export function Button({
  icon: Icon,
  look,
  children,
  ...props
}: ButtonProps & { icon?: LucideIcon; look?: 'primary' | 'quiet' | 'danger'; children: ReactNode }): ReactElement {
  return (
    <Aria.Button {...props} className="button" data-look={look}>
      {Icon && <Icon size={16} aria-hidden />}
      {children}
    </Aria.Button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  keys,
  isOn,
  ...props
}: ButtonProps & { icon: LucideIcon; label: string; keys?: string; isOn?: boolean }): ReactElement {
  return (
    <Aria.TooltipTrigger delay={500}>
      <Aria.Button {...props} className="icon-button" aria-label={label} aria-pressed={isOn}>
        <Icon size={17} aria-hidden />
      </Aria.Button>
      <Aria.Tooltip className="tooltip" offset={6}>
        {label} {keys && <kbd>{keys}</kbd>}
      </Aria.Tooltip>
    </Aria.TooltipTrigger>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: Record<Value, string>;
  onChange: (value: Value) => void;
  hideLabel?: boolean;
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
  hideLabel,
}: ChoiceProps<Value>): ReactElement {
  return (
    <Aria.Select className="field" value={value} onChange={(key) => onChange(key as Value)}>
      <Aria.Label className={hideLabel ? 'unseen' : 'label'}>{label}</Aria.Label>
      <Aria.Button className="button select">
        <Aria.SelectValue>{({ selectedText }) => selectedText}</Aria.SelectValue>
        <ChevronDown size={14} aria-hidden />
      </Aria.Button>
      <Aria.Popover className="popover" offset={4}>
        <Aria.ListBox className="menu">
          {Object.entries<string>(options).map(([key, text]) => (
            <Aria.ListBoxItem key={key} id={key} textValue={text} className="menu-item">
              {text}
              {key === value && <Check size={14} aria-hidden />}
            </Aria.ListBoxItem>
          ))}
        </Aria.ListBox>
      </Aria.Popover>
    </Aria.Select>
  );
}

export function Segments<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactElement {
  return (
    <Aria.RadioGroup
      className="segments"
      aria-label={label}
      orientation="horizontal"
      value={value}
      onChange={(key) => onChange(key as Value)}
    >
      {Object.entries<string>(options).map(([key, text]) => (
        <Aria.Radio key={key} value={key} className="segment">
          {text}
        </Aria.Radio>
      ))}
    </Aria.RadioGroup>
  );
}

export function TextField({
  label,
  hideLabel,
  placeholder,
  ...props
}: Aria.TextFieldProps & { label: string; hideLabel?: boolean; placeholder?: string }): ReactElement {
  return (
    <Aria.TextField {...props} className="field">
      <Aria.Label className={hideLabel ? 'unseen' : 'label'}>{label}</Aria.Label>
      <Aria.Input className="input" placeholder={placeholder} spellCheck={false} />
    </Aria.TextField>
  );
}

export function Slider({ label, ...props }: Aria.SliderProps<number> & { label: string }): ReactElement {
  return (
    <Aria.Slider {...props} className="slider">
      <Aria.Label className="label">{label}</Aria.Label>
      <Aria.SliderOutput className="numbers" />
      <Aria.SliderTrack className="slider-track">
        <Aria.SliderThumb className="slider-thumb" />
      </Aria.SliderTrack>
    </Aria.Slider>
  );
}

export function Switch({
  children,
  ...props
}: Omit<Aria.SwitchProps, 'children'> & { children: ReactNode }): ReactElement {
  return (
    <Aria.Switch {...props} className="switch">
      <i />
      {children}
    </Aria.Switch>
  );
}

/** `value` goes from 0 to 1. */
export function Progress({ label, value, detail }: { label: string; value: number; detail?: string }): ReactElement {
  return (
    <Aria.ProgressBar className="progress" value={100 * value}>
      <Aria.Label>{label}</Aria.Label>
      <span className="muted numbers">{detail}</span>
      <div className="bar">
        <i style={{ width: `${100 * value}%` }} />
      </div>
    </Aria.ProgressBar>
  );
}
