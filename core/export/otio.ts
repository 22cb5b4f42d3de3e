// OpenTimelineIO's JSON. It uses version 1 of each schema, which every release of the library reads.
import { pathToFileURL } from 'node:url';
import type { Edit, EditClip } from './edit.ts';
import type { Rate } from './timecode.ts';

function rationalTime(value: number, [numerator, denominator]: Rate): object {
  return { OTIO_SCHEMA: 'RationalTime.1', rate: numerator / denominator, value };
}

function range(start: number, frames: number, rate: Rate): object {
  return { OTIO_SCHEMA: 'TimeRange.1', start_time: rationalTime(start, rate), duration: rationalTime(frames, rate) };
}

function item(schema: string, name: string, fields: object): object {
  return { OTIO_SCHEMA: schema, name, metadata: {}, source_range: null, effects: [], markers: [], ...fields };
}

function clip({ source, sourceIn, sourceFrames }: EditClip): object {
  const { name, video, firstFrame, frames, rate } = source;
  const reference = {
    name,
    metadata: {},
    target_url: pathToFileURL(video.path).href,
    available_range: range(firstFrame, frames, rate),
  };
  return item('Clip.1', name, {
    source_range: range(sourceIn, sourceFrames, rate),
    media_reference: { OTIO_SCHEMA: 'ExternalReference.1', ...reference },
  });
}

function soundOf(cut: EditClip): object {
  return cut.source.video.audio
    ? clip(cut)
    : item('Gap.1', '', { source_range: range(0, cut.sourceFrames, cut.source.rate) });
}

export function toOtio({ name, lead, sources, clips }: Edit): string {
  const tracks = [item('Track.1', 'V1', { kind: 'Video', children: clips.map(clip) })];
  if (sources.some(({ video }) => video.audio))
    tracks.push(item('Track.1', 'A1', { kind: 'Audio', children: clips.map(soundOf) }));
  const timeline = {
    OTIO_SCHEMA: 'Timeline.1',
    name,
    metadata: {},
    global_start_time: rationalTime(0, lead.rate),
    tracks: item('Stack.1', 'tracks', { children: tracks }),
  };
  return `${JSON.stringify(timeline, null, 2)}\n`;
}
