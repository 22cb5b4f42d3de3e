// Reads a new file back and compares it with what was expected. FFmpeg reports success for many a file that is wrong.
import type { Size } from '../../base/picture.ts';
import { fileUrl, guardedInput, logging, preamble } from '../arguments.ts';
import type { Expected } from './cut.ts';
import type { Ffmpeg } from '../find.ts';
import { run } from '../process.ts';
import { listStreams, type PictureStream, type Streams } from '../streams.ts';
import { listPackets, type Packet, type Packets, spanOf } from './packets.ts';
import { DATE_KEY, LOCATION_KEY, type ClipMetadata } from './metadata.ts';
import { CutFailure } from './write.ts';

/** Containers round times, and sound comes in whole packets. */
const SLACK_SECONDS = 0.15;
/** An MP4 states its date in whole seconds. */
const SLACK_MS = 1000;
/** Sizes are rounded to even numbers. */
const SLACK_SHAPE = 0.02;

const longestIn = (packets: readonly Packet[]): number =>
  packets.reduce((longest, { duration }) => Math.max(longest, duration), 0);

function checkLength(seconds: number, [shortest, longest]: Expected['seconds'], slack: number): void {
  if (seconds >= shortest - slack && seconds <= longest + slack) return;
  throw new CutFailure(`it came out ${seconds.toFixed(2)} seconds long, and not ${longest.toFixed(2)}`);
}

function checkTiming(streams: Streams, { pictures, sounds }: Packets, expected: Expected): void {
  const [from, to] = spanOf([...pictures, ...sounds.flat()]);
  const stated = ['mov', 'matroska'].includes(streams.container) ? streams.duration : null;
  checkLength(stated ?? to - from, expected.seconds, SLACK_SECONDS + longestIn(sounds.flat()));
  if (pictures.length < (expected.frames ?? 1))
    throw new CutFailure(`it came out with ${pictures.length} of its ${expected.frames ?? 'many'} frames`);
  expected.sounds.forEach((seconds, at) => {
    const packets = sounds[at] ?? [];
    const [start, end] = packets.length > 0 ? spanOf(packets) : [0, 0];
    if (at < sounds.length && end - start >= seconds - SLACK_SECONDS - 2 * longestIn(packets)) return;
    throw new CutFailure(`sound track ${at + 1} came out ${at < sounds.length ? 'too short' : 'missing'}`);
  });
}

/** Decodes the first frame and turns it upright, as a player would. */
async function checkPicture(
  ffmpeg: Ffmpeg,
  path: string,
  { start }: Streams,
  stream: PictureStream,
  size: Size,
): Promise<void> {
  const firstFrame = ['-map', `0:${stream.index}`, '-frames:v', '1', '-f', 'framecrc', '-'];
  const { output } = await run(ffmpeg.path, [...preamble('error'), ...guardedInput(path), ...firstFrame], ffmpeg);
  const report = /^#tb 0: (\d+)\/(\d+)[^]*^#dimensions 0: (\d+)x(\d+)[^]*^0, *-?\d+, *(-?\d+)/m.exec(output.toString());
  const [, ticks = 0, second = 1, width, height, timestamp = 0] = report?.map(Number) ?? [];
  if (!width || !height) throw new CutFailure('its picture cannot be decoded');
  // A stream that refreshes its picture bit by bit has keyframes that do not stand alone. A decoder may lag two frames.
  if (((timestamp - 2) * ticks) / second > (stream.start ?? 0) - start + SLACK_SECONDS)
    throw new CutFailure('its first frames depend on earlier ones');
  const stretch = stream.pixelAspect[0] / stream.pixelAspect[1];
  const shape = width === stream.width ? (width * stretch) / height : width / (height * stretch);
  if (Math.abs(shape / (size.width / size.height) - 1) > SLACK_SHAPE)
    throw new CutFailure('its picture came out turned or stretched');
}

function checkMetadata({ tags }: Streams, { shotAt, location }: ClipMetadata): void {
  const stated = Date.parse(tags[DATE_KEY] ?? tags.creation_time ?? tags.date ?? '');
  if (shotAt !== null && !(Math.abs(stated - shotAt) < SLACK_MS)) throw new CutFailure('its date was lost');
  if ((tags[LOCATION_KEY.toLowerCase()] ?? null) !== location) throw new CutFailure('its place came out wrong');
}

/** Fails with the cause if the file is wrong. Returns notes on lesser losses, which leave it worth having. */
export async function checkClip(ffmpeg: Ffmpeg, path: string, expected: Expected): Promise<string[]> {
  const streams = await listStreams(ffmpeg, path).catch(() => null);
  const picture = streams?.pictures[0];
  if (!streams || !picture) throw new CutFailure('it came out with no picture that can be read');
  const indexes = [picture, ...streams.sounds].map(({ index }) => index);
  checkTiming(streams, await listPackets(ffmpeg, guardedInput(path), indexes), expected);
  checkMetadata(streams, expected.metadata);
  await checkPicture(ffmpeg, path, streams, picture, expected.size);
  // Releases differ on how many digits a frame's number has.
  const [wanted, found] = [expected.metadata.timecode, picture.tags.timecode ?? streams.tags.timecode].map((timecode) =>
    timecode?.replace(/\d+$/, (frame) => String(Number(frame))),
  );
  return [
    ...(wanted && found !== wanted ? ['Its timecode could not be kept.'] : []),
    ...(expected.dolbyVision && !picture.dolbyVision
      ? ['Its Dolby Vision record could not be kept, so it plays as plain HDR. FFmpeg 5.1 and later keep it.']
      : []),
  ];
}

export async function checkGif(
  ffmpeg: Ffmpeg,
  path: string,
  { size, seconds }: { size: Size; seconds: number },
): Promise<void> {
  const show = ['-show_entries', 'packet=duration_time:stream=width,height', '-of', 'default=nw=1'];
  const { output } = await run(ffmpeg.probePath, [...logging('error'), ...show, '-f', 'gif', fileUrl(path)], ffmpeg);
  const values = (name: string): number[] =>
    [...output.toString().matchAll(new RegExp(`^${name}=([\\d.]+)`, 'gm'))].map(([, value]) => Number(value));
  if (values('width')[0] !== size.width || values('height')[0] !== size.height)
    throw new CutFailure('it came out with no picture that can be read');
  checkLength(
    values('duration_time').reduce((sum, one) => sum + one, 0),
    [seconds, seconds],
    SLACK_SECONDS,
  );
}
