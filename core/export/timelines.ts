// Every timeline format: its writer, and what to tell the user about it.
import type { Streams } from '../media/streams.ts';
import { type Edit, editOf, type MarkedCut } from './edit.ts';
import { toEdl } from './edl.ts';
import { toFcpxml, toResolveFcpxml } from './fcpxml.ts';
import { toKdenlive } from './kdenlive.ts';
import { toOtio } from './otio.ts';
import { toShotcut } from './shotcut.ts';
import { isSameRate, perSecond } from '../media/timecode.ts';
import { toXmeml } from './xmeml.ts';

interface Writer {
  write: (edit: Edit) => string;
  showsNearest?: boolean;
  notes?: (edit: Edit) => (string | false)[];
}

const finalCut: Writer = {
  write: toFcpxml,
  notes: ({ sources }) => [
    sources.some(({ timecodeKind }) => timecodeKind === 'sony') &&
      'Final Cut cannot see Sony’s timecode, so those clips count from 0. Resolve needs it: export for Resolve to use them there.',
  ],
};

const edl: Writer = {
  write: toEdl,
  notes: ({ rate, sources }) => [
    sources.some((source) => !isSameRate(source.rate, rate)) &&
      `An EDL has one frame rate, so all clips are counted at ${Number(perSecond(rate).toFixed(3))} frames a second.`,
    sources.some(({ sounds }) => sounds.length > 1) &&
      'An EDL names two channels of sound, so further tracks are left out.',
  ],
};

const WRITERS = {
  premiere: { write: toXmeml },
  'final-cut': finalCut,
  resolve: { write: toResolveFcpxml },
  kdenlive: { write: toKdenlive, showsNearest: true },
  shotcut: { write: toShotcut, showsNearest: true },
  xml: { write: toXmeml },
  fcpxml: finalCut,
  mlt: { write: toShotcut, showsNearest: true },
  otio: { write: toOtio },
  edl,
} satisfies Record<string, Writer>;

export type TimelineFormat = keyof typeof WRITERS;

export function timelineOf(
  format: TimelineFormat,
  name: string,
  cuts: readonly MarkedCut[],
  streams: ReadonlyMap<string, Streams>,
): { text: string; notes: string[] } {
  const { write, showsNearest, notes }: Writer = WRITERS[format];
  const edit = editOf(name, cuts, { streams, showsNearest });
  return { text: write(edit), notes: notes?.(edit).filter((note) => note !== false) ?? [] };
}
