// What a new file says of itself. Nothing else of the source's metadata is copied, so that no location is passed on unasked.
import type { SoundStream } from '../streams.ts';
import { type Container, isQuickTime } from './containers.ts';
import { roomForKeys, writeKeys } from './quicktime-keys.ts';

export interface ClipMetadata {
  /** Of the first frame, in milliseconds since 1970. */
  shotAt: number | null;
  /** How far the clock was ahead of UTC where it was shot. */
  offsetMinutes: number | null;
  /** In the form of ISO 6709, such as `+51.5334-000.1255/`. */
  location: string | null;
  timecode: string | null;
  /** Tags that name the camera. */
  camera: Record<string, string>;
}

export const DATE_KEY = 'com.apple.quicktime.creationdate';
export const LOCATION_KEY = 'com.apple.quicktime.location.ISO6709';

/** The time on the wall, as `2019-07-14T10:00:00`, and its zone, as `+02:00`. */
export function wallClock(shotAt: number, offsetMinutes: number): { time: string; zone: string } {
  const [hours, minutes] = [Math.floor(Math.abs(offsetMinutes) / 60), Math.abs(offsetMinutes) % 60];
  return {
    time: new Date(shotAt + 60_000 * offsetMinutes).toISOString().slice(0, 19),
    zone: `${offsetMinutes < 0 ? '-' : '+'}${String(hours).padStart(2, '0')}:${String(minutes).padStart(2, '0')}`,
  };
}

/** Apple's keys, which photo libraries on every system read. */
function keysOf({ shotAt, offsetMinutes, location, camera }: ClipMetadata): Record<string, string> {
  const keys = { ...camera };
  if (location) keys[LOCATION_KEY] = location;
  // The plain date has no zone, and readers take one before 1970 for one after 2036.
  if (shotAt !== null && (offsetMinutes !== null || shotAt <= 0)) {
    const { time, zone } = wallClock(shotAt, offsetMinutes ?? 0);
    keys[DATE_KEY] = time + zone.replace(':', '');
  }
  return keys;
}

function tagArguments(tags: Record<string, string | null>, scope = ''): string[] {
  return Object.entries(tags).flatMap(([name, value]) => (value ? [`-metadata${scope}`, `${name}=${value}`] : []));
}

/** The last of an output's options. `sounds` are the source's tracks, in the output's order. Follow with `finishMetadata`. */
export function metadataArguments(
  metadata: ClipMetadata,
  container: Container,
  sounds: readonly SoundStream[],
): string[] {
  const { shotAt, timecode, location } = metadata;
  const keys = keysOf(metadata);
  const date = shotAt === null ? null : new Date(shotAt).toISOString();
  return [
    ...['-map_metadata', '-1', '-map_chapters', '-1'],
    ...tagArguments({ [container.muxer === 'avi' ? 'date' : 'creation_time']: date, timecode }),
    ...tagArguments(isQuickTime(container) ? { comment: roomForKeys(keys) } : { ...keys, location }),
    ...sounds.flatMap(({ language, title }, at) => tagArguments({ language, title }, `:s:a:${at}`)),
    ...(isQuickTime(container) ? ['-movflags', '+faststart'] : []),
    ...['-f', container.muxer],
  ];
}

export async function finishMetadata(metadata: ClipMetadata, container: Container, path: string): Promise<void> {
  if (isQuickTime(container)) await writeKeys(path, keysOf(metadata), metadata.location);
}
