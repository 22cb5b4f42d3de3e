// A video as an editor sees it: a rate, a start timecode, a length in whole frames, and sound tracks.
import { basename } from 'node:path';
import type { VideoInfo } from '../base/video-info.ts';
import { knownSounds } from '../media/cutting/sound-tracks.ts';
import { isTimecode } from '../media/probe-report.ts';
import type { PictureStream, SoundStream, Streams } from '../media/streams.ts';
import { countingRate } from './rates.ts';
import {
  baseOf,
  canDropFrames,
  editingRate,
  parseTimecode,
  perSecond,
  type Rate,
  recounted,
} from '../media/timecode.ts';

export interface Source {
  video: VideoInfo;
  /** Left out if the file is offline. */
  picture?: PictureStream;
  sounds: Pick<SoundStream, 'index' | 'channels' | 'sampleRate'>[];
  name: string;
  rate: Rate;
  /** Seconds of sound before its first frame, from which editors count. */
  lead: number;
  /** Its length, in its own frames. */
  frames: number;
  /** `sony`: in Sony's metadata track alone, which Final Cut does not read. */
  timecodeKind: 'none' | 'standard' | 'sony';
  /** Its start timecode, in its own frames. */
  firstFrame: number;
  dropFrame: boolean;
}

interface StatedTimecode {
  /** As ffprobe spells it, or the bare frame number. */
  value: string | number;
  /** The rate that it counts at, where that is known. */
  rate: Rate | null;
  isSony: boolean;
}

/** Matroska rounds times to milliseconds. */
const ROUNDING_SECONDS = 0.001;
/** A picture that ends this long before its file does has a last frame that is held. */
const HELD_SECONDS = 1;

/** Sony counts pairs of frames at 50 and 59.94, so that a second never has more than thirty labels. */
function sonyRate(frameRate: Rate, label: string): Rate {
  const rate = editingRate(frameRate);
  const step = baseOf(rate) / (baseOf(rate) % 25 === 0 ? 25 : 30);
  return Number.isInteger(step) && Number(label.slice(9)) < baseOf(rate) / step ? [rate[0] / step, rate[1]] : rate;
}

function statedTimecode(video: VideoInfo, streams?: Streams, picture?: PictureStream): StatedTimecode | null {
  if (!streams) return video.timecode ? { value: video.timecode, rate: null, isSony: false } : null;
  for (const { codecTag, tags, firstCount, rate } of streams.data) {
    const value = isTimecode(tags.timecode) ? tags.timecode : firstCount;
    if (codecTag === 'tmcd' && value !== undefined) return { value, rate: rate && editingRate(rate), isSony: false };
  }
  const sony = streams.data.find(({ codecTag, tags }) => codecTag === 'rtmd' && isTimecode(tags.timecode))?.tags
    .timecode;
  if (sony) return { value: sony, rate: sonyRate(video.frameRate, sony), isSony: true };
  const tag = [picture, streams, ...streams.data].map((part) => part?.tags.timecode).find(isTimecode);
  return tag ? { value: tag, rate: null, isSony: false } : null;
}

function startOf(stated: StatedTimecode | null, rate: Rate): Pick<Source, 'timecodeKind' | 'firstFrame' | 'dropFrame'> {
  if (!stated) return { timecodeKind: 'none', firstFrame: 0, dropFrame: false };
  const { value, isSony } = stated;
  const own = stated.rate ?? rate;
  const dropFrame = String(value).includes(';') && canDropFrames(own) && canDropFrames(rate);
  const count = typeof value === 'number' ? value : parseTimecode(value, own, dropFrame);
  return { timecodeKind: isSony ? 'sony' : 'standard', firstFrame: recounted(count, own, rate, dropFrame), dropFrame };
}

/** Without `streams`, as for a file that is offline, it is described from what the library stored. */
export function sourceOf(video: VideoInfo, streams: Streams | undefined, timeline: Rate): Source {
  const picture = streams?.pictures.find(({ index }) => index === video.stream);
  const timecode = statedTimecode(video, streams, picture);
  const rate = countingRate(video.frameRate, timecode?.rate ?? null, timeline);
  const timed = video.seekable ? picture : undefined;
  const lead = Math.max(0, (timed?.start ?? -Infinity) - video.startTime) || 0;
  const whole = video.duration - lead;
  const seconds = timed?.duration && timed.duration > whole - HELD_SECONDS ? Math.min(whole, timed.duration) : whole;
  const stored = video.audio ? [{ ...video.audio, index: video.audio.stream }] : [];
  return {
    video,
    picture,
    sounds: streams ? knownSounds(streams) : stored,
    name: basename(video.path),
    rate,
    lead,
    frames: Math.max(1, Math.floor((seconds + ROUNDING_SECONDS) * perSecond(rate))),
    ...startOf(timecode, rate),
  };
}

export function channelsOf({ sounds }: Source): number {
  return sounds.reduce((sum, { channels }) => sum + channels, 0);
}
