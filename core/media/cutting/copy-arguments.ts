// The arguments that make FFmpeg copy just the packets of a plan.
import type { VideoInfo } from '../../base/video-info.ts';
import { TIME_BASE } from '../arguments.ts';
import { TOLERANCE } from '../decode.ts';
import type { SoundStream } from '../streams.ts';
import type { Container } from './containers.ts';
import type { CopyPlan } from './copy-plan.ts';

export interface Track {
  sound: SoundStream;
  /** How much of it falls within the clip, and in how many packets. */
  seconds: number;
  count: number;
  /** The kind of PCM to write it as, or null to copy its packets. */
  pcm: string | null;
}

/** Less than a sample, and more than FFmpeg's rounding. */
const JUST_BEFORE = 4e-6;

const fixed = (seconds: number): string => seconds.toFixed(6);

/** The playback time that the input must have as its time 0. */
export function originOf({ start, skipTo }: CopyPlan): number {
  return skipTo === null ? start : 0;
}

/** Shortens a held picture at either end. Pictures past the out point, which others are built from, are squeezed together. */
function retiming(plan: CopyPlan): string {
  const { outPoint } = plan;
  const inClip = (time: number): string => fixed(time - plan.start);
  const [out, held] = [inClip(outPoint), fixed(plan.start - plan.times[0]!)];
  const squeeze = ((plan.end - outPoint) / (plan.naturalEnd - outPoint)).toFixed(9);
  const retimed = (timestamp: string): string => {
    const time = `${timestamp}*TB`;
    const head = plan.trimsHead ? `if(lt(${time},0),min(0,${time}+${held}),${time})` : time;
    return plan.trimsTail ? `if(gt(${time},${out}),${out}+(${time}-${out})*${squeeze},${head})` : head;
  };
  const left = `(${inClip(plan.end)}-${retimed('PTS')})/TB`;
  const duration = `max(1,if(gt(PTS*TB,${inClip(plan.times.at(-1)! - TOLERANCE)}),${left},min(DURATION,${left})))`;
  return `setts=pts='${retimed('PTS')}/TB':dts='${retimed('DTS')}/TB':duration='${duration}'`;
}

/** Packets are chosen by their number. FFmpeg 5.1 misreads their times if the container changes the time base. */
function pictureArguments(plan: CopyPlan, container: Container): string[] {
  const { first, count, skipped } = plan.packets;
  const unwanted = [`lt(n,${first})`, `gte(n,${first + count})`, ...skipped.map((number) => `eq(n,${number})`)];
  const keep = `noise=drop='${unwanted.join('+')}'`;
  if (!plan.trimsHead && !plan.trimsTail) return ['-bsf:v', keep];
  const ticks = /^(matroska|asf|flv)$/.test(container.muxer) ? 1000 : TIME_BASE;
  return ['-time_base:v', `1:${ticks}`, '-bsf:v', `${keep},${retiming(plan)}`];
}

/** PCM comes in packets of up to a second, so it is trimmed to the sample and written again, which loses nothing. */
function soundArguments({ sound, pcm, count }: Track, at: number, plan: CopyPlan): string[] {
  const [start, end] = [plan.start, plan.soundEnd].map((time) => fixed(time - originOf(plan)));
  const copy = plan.trimsTail ? [`-bsf:a:${at}`, `noise=drop='gte(n,${count})'`] : [];
  const convert = [`-c:a:${at}`, pcm!, `-filter:a:${at}`, `atrim=start=${start}:end=${end}`];
  return ['-map', `0:${sound.index}`, ...(pcm ? convert : copy)];
}

export function copyArguments(
  video: VideoInfo,
  plan: CopyPlan,
  tracks: readonly Track[],
  container: Container,
): string[] {
  const { canFilter, start, skipTo, times } = plan;
  return [
    ...['-map', `0:${video.stream}`, '-c', 'copy', '-strict', 'experimental', '-max_muxing_queue_size', '1000000'],
    ...['-copypriorss:a', '0', '-copypriorss:v', canFilter || times[0]! < start ? '1' : '0'],
    ...(canFilter ? pictureArguments(plan, container) : []),
    ...tracks.flatMap((track, at) => soundArguments(track, at, plan)),
    ...['-t', fixed((canFilter ? plan.naturalEnd : plan.soundEnd - JUST_BEFORE) - (skipTo ?? start))],
    ...(skipTo === null ? [] : ['-ss', fixed(skipTo), '-output_ts_offset', fixed(skipTo - start)]),
  ];
}
