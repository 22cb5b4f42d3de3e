// Reads a container's tags with MediaInfo, which runs as WebAssembly and so needs nothing installed.
import mediaInfoFactory, { type MediaInfo } from 'mediainfo.js';
import { logFailure } from '../../base/log.ts';
import type { Position } from '../../base/place.ts';
import { wallMilliseconds } from '../../base/shot-date.ts';
import { cameraOf, type Clues, degreesOf, positionAt } from '../clues.ts';
import { offsetOf, parseStamps, type Stamp, stampAt } from '../stamp.ts';
import type { ByteSource } from '../../base/byte-source.ts';

type Tags = Partial<Record<string, string>>;
type Track = { extra?: object } & Record<string, unknown>;

/** Tags lie at a file's ends. Past this much, MediaInfo is searching a damaged file or counting frames. */
const MOST_BYTES = 8 * 2 ** 20;
/** When the scene was recorded. These outlast editing and copying. */
const RECORDED = ['comapplequicktimecreationdate', 'datetimeoriginal', 'recordeddate', 'daterecorded', 'date'];
/** When the file was made, which for a camera's own file is the same. */
const WRITTEN = ['mastereddate', 'creationtime', 'creationdate', 'encodeddate'];
const POSITIONS = ['recordedlocation', 'comapplequicktimelocationiso6709', 'location', 'locationeng', 'xyz'];
const MAKES = ['encodedhardwarecompanyname', 'make', 'comapplequicktimemake', 'comandroidmanufacturer'];
const MODELS = ['encodedhardwarename', 'model', 'comapplequicktimemodel', 'comandroidmodel'];
/** AVCHD and MXF name the camera as the program that wrote the file. */
const CAMERA_AS_PROGRAM = /^(Sony|Panasonic|Canon|JVC|DJI)\b(?!.*(Vegas|Catalyst))/i;
/** From 1904, where QuickTime counts from, to 1970. */
const EPOCH_GAP_MS = 2_082_844_800_000;

let opened: Promise<MediaInfo<'JSON'>> | undefined;

/** The file's tags and then its tracks', by their names in lower-case letters and digits. */
async function tagsOf(source: ByteSource): Promise<Tags> {
  let budget = MOST_BYTES;
  const read = (length: number, position: number): Buffer => source.read(position, (budget -= length) < 0 ? 0 : length);
  const mediaInfo = await (opened ??= mediaInfoFactory({ format: 'JSON', chunkSize: 65_536 }));
  try {
    const report = JSON.parse(await mediaInfo.analyzeData(source.size, read)) as { media?: { track?: Track[] } };
    const entries = (report.media?.track ?? []).flatMap((track) => Object.entries({ ...track.extra, ...track }));
    const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
    return Object.fromEntries(
      texts.map(([name, text]) => [name.toLowerCase().replaceAll(/[\W_]/g, ''), text]).reverse(),
    );
  } catch (error) {
    // Its memory is not to be trusted after a failure.
    opened = undefined;
    if (error instanceof Error && 'syscall' in error) throw error;
    logFailure('MediaInfo', error, { withheld: true });
    return {};
  }
}

/** `38.7223°N 9.1393°W`, or ISO 6709: `+38.7223-009.1393/`. */
function positionOf(text = ''): Position | undefined {
  const [, latitude, longitude] =
    /^([\d.]+°[NS]) ([\d.]+°[EW])/.exec(text) ?? /^([+-][\d.]+)([+-][\d.]+)/.exec(text) ?? [];
  return positionAt(degreesOf(latitude), degreesOf(longitude));
}

/** Some programs count from 1970 where QuickTime counts from 1904, so that 2019 reads as 1953. A true 1965 would lie ahead. */
function withEpochMended(stamp: Stamp): Stamp {
  const mended = wallMilliseconds(stamp.text) + EPOCH_GAP_MS;
  return mended > Date.UTC(1995, 0) && mended < Date.now() ? stampAt(mended)! : stamp;
}

export async function readTags(source: ByteSource): Promise<Clues> {
  const tags = await tagsOf(source);
  const first = (names: string[]): string | undefined => names.map((name) => tags[name]).find(Boolean);
  const stamps = (names: string[]): Stamp[] => parseStamps(names.flatMap((name) => tags[name]?.split(' / ') ?? []));
  const written = stamps(WRITTEN).map((stamp) => {
    // MXF's times are in UTC without saying so.
    const automatic: Stamp = { ...stamp, zone: tags.format === 'MXF' ? 'utc' : stamp.zone, automatic: true };
    return /MPEG-4|QuickTime/.test(tags.format ?? '') ? withEpochMended(automatic) : automatic;
  });
  const program = cameraOf(tags.encodedapplicationcompanyname, tags.encodedapplicationname ?? tags.encodedapplication);
  return {
    dates: [...stamps(RECORDED), ...written],
    position: POSITIONS.map((name) => positionOf(tags[name])).find(Boolean),
    camera: cameraOf(first(MAKES), first(MODELS)) ?? (CAMERA_AS_PROGRAM.test(program ?? '') ? program : undefined),
    offset: offsetOf(tags.comsamsungandroidutcoffset),
    seconds: Number(tags.duration) || undefined,
  };
}
