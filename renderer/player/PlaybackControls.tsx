// The loop, the speed and the sound.
import { AudioLines, Check, Repeat, Volume2, VolumeX } from 'lucide-react';
import type { ReactElement } from 'react';
import * as Aria from 'react-aria-components';
import type { SoundTrack } from '../../core/engine/contract/videos.ts';
import { IconButton } from '../ui/controls.tsx';
import { usePlayer } from './player-store.ts';
import { usePlayerKeys } from './use-player-keys.ts';

const SPEEDS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2];
const VOLUME_STEP = 0.05;
const languages = new Intl.DisplayNames('en', { type: 'language' });

interface ChoicesProps {
  value: number;
  options: readonly { id: number; text: string }[];
  onChange: (value: number) => void;
}

function Choices({ value, options, onChange }: ChoicesProps): ReactElement {
  return (
    <Aria.Popover className="popover" placement="top" offset={4}>
      <Aria.Menu className="menu" selectionMode="single" selectedKeys={[value]} onAction={(id) => onChange(Number(id))}>
        {options.map(({ id, text }) => (
          <Aria.MenuItem key={id} id={id} textValue={text} className="menu-item">
            <span className="clip">{text}</span>
            {id === value && <Check size={14} aria-hidden />}
          </Aria.MenuItem>
        ))}
      </Aria.Menu>
    </Aria.Popover>
  );
}

export function LoopButton(): ReactElement {
  const loops = usePlayer((state) => state.loops);
  const toggle = (): void => usePlayer.setState({ loops: !loops });
  usePlayerKeys({ r: toggle });
  return <IconButton icon={Repeat} label="Repeat the stretch" keys="R" isOn={loops} onPress={toggle} />;
}

/** While the video is shuttled, it shows that speed. */
export function SpeedMenu({ motion }: { motion: number }): ReactElement {
  const speed = usePlayer((state) => state.speed);
  const shown = `${motion || speed}×`.replace('-', '−');
  const setSpeed = (chosen = speed): void => usePlayer.setState({ speed: chosen });
  usePlayerKeys({
    '<': () => setSpeed(SPEEDS.findLast((other) => other < speed)),
    '>': () => setSpeed(SPEEDS.find((other) => other > speed)),
  });
  return (
    <Aria.MenuTrigger>
      <Aria.Button className="icon-button speed numbers" aria-label={`Speed: ${shown}`}>
        {shown}
      </Aria.Button>
      <Choices value={speed} options={SPEEDS.map((id) => ({ id, text: `${id}×` }))} onChange={setSpeed} />
    </Aria.MenuTrigger>
  );
}

export function Volume(): ReactElement {
  const { volume, muted } = usePlayer();
  return (
    <>
      <IconButton
        icon={muted || volume === 0 ? VolumeX : Volume2}
        label={muted ? 'Unmute' : 'Mute'}
        onPress={() => usePlayer.setState({ muted: !muted })}
      />
      <Aria.Slider
        className="volume"
        aria-label="Volume"
        maxValue={1}
        step={VOLUME_STEP}
        formatOptions={{ style: 'percent' }}
        value={muted ? 0 : volume}
        onChange={(level) => usePlayer.setState({ volume: level, muted: false })}
      >
        <Aria.SliderTrack className="slider-track">
          <Aria.SliderThumb className="slider-thumb" />
        </Aria.SliderTrack>
      </Aria.Slider>
    </>
  );
}

/** A file may state anything as its language. */
function languageName(code: string): string | undefined {
  try {
    return languages.of(code);
  } catch {
    return code;
  }
}

interface SoundMenuProps {
  tracks: readonly SoundTrack[];
  stream: number;
  onChange: (stream: number) => void;
}

export function SoundMenu({ tracks, stream, onChange }: SoundMenuProps): ReactElement {
  const options = tracks.map(({ stream: id, title, language }, at) => ({
    id,
    text: [`Track ${at + 1}`, title, language && languageName(language)].filter(Boolean).join(' · '),
  }));
  return (
    <Aria.MenuTrigger>
      <IconButton icon={AudioLines} label="Sound track" />
      <Choices value={stream} options={options} onChange={onChange} />
    </Aria.MenuTrigger>
  );
}
