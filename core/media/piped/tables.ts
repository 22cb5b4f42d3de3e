// Which videos have a packet table, and the table of each.
import type { VideoInfo } from '../../base/video-info.ts';
import { declined } from '../unreadable.ts';
import { aviTable } from './avi.ts';
import { mp4Table, readMovie } from './mp4.ts';
import { type PacketTable, parsing, type VideoFile } from './packet-table.ts';
import { transportTable } from './transport-stream.ts';

/** By container. Those other than H.264 and HEVC have only keyframes. */
const CODECS: Record<string, string[] | undefined> = {
  mov: ['h264', 'hevc', 'prores', 'dnxhd', 'mjpeg', 'dvvideo'],
  avi: ['mjpeg', 'dvvideo'],
  mpegts: ['h264', 'hevc'],
};

/** A long video's spans come one after another, and its index is read once for them all. */
let latest: { key: string; table: PacketTable } | undefined;

export function hasPacketTable({ container, codec }: VideoInfo): boolean {
  return CODECS[container]?.includes(codec) ?? false;
}

export function checkedTable(file: VideoFile, table: PacketTable): PacketTable {
  if (!table.packets.some(({ isKey }) => isKey)) throw declined('it has no keyframe');
  if (table.packets.some(({ position, size }) => position + size > file.size))
    throw declined('its index goes on where the file ends');
  return table;
}

/** It has at least the packets that the frames from `from` to `until` need. */
export function readPacketTable(file: VideoFile, video: VideoInfo, from: number, until: number): Promise<PacketTable> {
  return parsing(async () => {
    if (video.container === 'mpegts') return checkedTable(file, await transportTable(file, video, from, until));
    const key = JSON.stringify([video.path, file.size, file.modifiedAt, video.stream, video.startTime]);
    if (latest?.key === key) return latest.table;
    const table = video.container === 'avi' ? await aviTable(file, video) : mp4Table(await readMovie(file), video);
    latest = { key, table: checkedTable(file, table) };
    return table;
  });
}
