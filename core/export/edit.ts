// Cuts laid end to end in whole frames: what every timeline format describes.
import { basename } from 'node:path';
import type { VideoInfo } from '../base/video-info.ts';
import type { Cut } from '../media/cut.ts';
import { canDropFrames, editingRate, parseTimecode, type Rate } from './timecode.ts';

export interface Source {
  video: VideoInfo;
  name: string;
  rate: Rate;
  dropFrame: boolean;
  /** Its start timecode, and its length, in its own frames. */
  firstFrame: number;
  frames: number;
}

export interface EditClip {
  source: Source;
  /** In the source's frames, counted as its timecode is. */
  sourceIn: number;
  sourceFrames: number;
  /** In the timeline's frames. */
  recordIn: number;
  recordFrames: number;
}

export interface Edit {
  name: string;
  /** The first clip's source sets the timeline's size, rate and kind of timecode. */
  lead: Source;
  sources: Source[];
  clips: EditClip[];
  frames: number;
}

/** An in point this close before a frame's start, in frames, is on that frame. Matroska rounds times to milliseconds. */
const SNAP = 0.1;

const framesIn = (seconds: number, [numerator, denominator]: Rate): number => (seconds * numerator) / denominator;

function sourceOf(video: VideoInfo): Source {
  const rate = editingRate(video.frameRate);
  const timecode = video.timecode ?? '00:00:00:00';
  const dropFrame = timecode.includes(';') && canDropFrames(rate);
  const frames = Math.max(1, Math.round(framesIn(video.duration, rate)));
  return { video, name: basename(video.path), rate, dropFrame, firstFrame: parseTimecode(timecode, rate), frames };
}

export function editOf(name: string, cuts: readonly Cut[]): Edit {
  const sources = new Map(cuts.map(({ video }) => [video.path, sourceOf(video)]));
  const lead = sources.get(cuts[0]!.video.path)!;
  let frames = 0;
  const clips = cuts.map(({ video, start, end }): EditClip => {
    const source = sources.get(video.path)!;
    const first = Math.min(source.frames - 1, Math.floor(framesIn(start, source.rate) + SNAP));
    const sourceFrames = Math.max(1, Math.min(source.frames, Math.ceil(framesIn(end, source.rate) - SNAP)) - first);
    // Rounded down, so that a clip at another rate never asks for footage past its out point.
    const recordFrames = Math.max(
      1,
      Math.floor(framesIn((sourceFrames * source.rate[1]) / source.rate[0], lead.rate) + 1e-6),
    );
    frames += recordFrames;
    return { source, sourceIn: source.firstFrame + first, sourceFrames, recordIn: frames - recordFrames, recordFrames };
  });
  return { name, lead, sources: [...sources.values()], clips, frames };
}

export function isSameRate(a: Rate, b: Rate): boolean {
  return a[0] * b[1] === b[0] * a[1];
}
