// The groups of videos that are one recording: which is the best of each, and the date and place that they share.
import { instantOf, type ShotDate } from '../../base/shot-date.ts';
import type { Database } from '../database.ts';

interface Member {
  videoId: number;
  /** Null until its facts have been read. */
  found: string | null;
  correctedTo: string | null;
  correctedOffset: number | null;
  hasOwnPlace: number;
}

/** Below the cinema's rate, frames have been dropped. Above it, they may only have been repeated. */
const SMOOTH_RATE = 24;

/** By pixels, sound, a camera's name and date (which re-encoding drops), smooth motion, and then bytes. */
const BEST_FIRST = `width * height desc, info ->> 'audio' is not null desc,
  camera is not null desc, found ->> 'source' is 'file' desc,
  min(${SMOOTH_RATE}, round(1.0 * (info ->> '$.frameRate[0]') / (info ->> '$.frameRate[1]'))) desc, size desc, videos.id`;

export function groupOf(database: Database, videoId: number): number | undefined {
  return database.column<number>('select group_id from duplicates where video_id = ?', videoId)[0];
}

function membersOf(database: Database, groupId: number): Member[] {
  const sql = `select videos.id as videoId, found, corrections.local as correctedTo,
      corrections.utc_offset as correctedOffset, latitude is not null and not borrows_place as hasOwnPlace
    from duplicates join videos on videos.id = duplicates.video_id left join facts on facts.video_id = videos.id
      left join date_corrections corrections using (fingerprint)
    where group_id = ? order by ${BEST_FIRST}`;
  return database.all(sql, groupId);
}

function ownDateOf({ found, correctedTo: local, correctedOffset: offset }: Member): ShotDate {
  return local === null
    ? (JSON.parse(found!) as ShotDate)
    : { local, offset, at: instantOf(local, offset), source: 'user' };
}

export function setDate(database: Database, videoId: number, { local, offset, at, source }: ShotDate): void {
  const sql = 'update facts set local = ?, utc_offset = ?, source = ? where video_id = ?';
  database.run(sql, local, offset, source, videoId);
  database.run('update videos set shot_at = ? where id = ?', at, videoId);
}

/** The user's date counts first, and a guess last. A video that the user has dated keeps that. */
function shareDate(database: Database, members: readonly Member[]): void {
  const dates = members.map(ownDateOf);
  const shared =
    dates.find(({ source }) => source === 'user') ?? dates.find(({ source }) => source !== 'modified') ?? dates[0]!;
  for (const [at, own] of dates.entries())
    setDate(database, members[at]!.videoId, own.source === 'user' ? own : shared);
}

function sharePlace(database: Database, members: readonly Member[]): void {
  const lender = members.find(({ hasOwnPlace }) => hasOwnPlace)?.videoId ?? null;
  // With no lender the subquery is empty, which clears what was borrowed before.
  const sql = `update facts set (place_id, latitude, longitude) =
    (select place_id, latitude, longitude from facts where video_id = ?) where video_id = ?`;
  for (const { videoId } of members.filter(({ hasOwnPlace }) => !hasOwnPlace)) {
    database.run(sql, lender, videoId);
    database.run('update duplicates set borrows_place = 1 where video_id = ?', videoId);
  }
}

/** Ranks a group's videos, and gives them the date and place of the best one that states any. One left alone gets its own back. */
export function settleGroup(database: Database, groupId: number): void {
  const members = membersOf(database, groupId);
  for (const [rank, { videoId }] of members.entries())
    database.run('update duplicates set rank = ?, stale = 0 where video_id = ?', rank, videoId);
  const withFacts = members.filter(({ found }) => found !== null);
  shareDate(database, withFacts);
  sharePlace(database, withFacts);
  if (members.length === 1) database.run('delete from duplicates where group_id = ?', groupId);
}

export function staleGroups(database: Database): number[] {
  return database.ids('select distinct group_id from duplicates where stale');
}

/** Puts two videos into one group, with all that were in a group with either. */
export function joinGroups(database: Database, videoId: number, otherId: number): void {
  const [unused] = database.column<number>('select coalesce(max(group_id), 0) + 1 from duplicates');
  const groupId = groupOf(database, otherId) ?? unused!;
  database.run('update duplicates set group_id = ? where group_id = ?', groupId, groupOf(database, videoId) ?? null);
  for (const id of [videoId, otherId])
    database.run('insert or ignore into duplicates (video_id, group_id) values (?, ?)', id, groupId);
  settleGroup(database, groupId);
}
