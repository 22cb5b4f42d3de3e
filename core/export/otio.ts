// OpenTimelineIO's JSON, in early versions of its schemas, which old and new readers both take.
// Clips are stated at the timeline's rate, because readers take the finest rate that they find for the project's.
import { pathToFileURL } from 'node:url';
import type { Edit, EditClip } from './edit.ts';
import { perSecond, type Rate } from '../media/timecode.ts';

function rationalTime(value: number, rate: Rate): object {
  return { OTIO_SCHEMA: 'RationalTime.1', rate: perSecond(rate), value };
}

function range(start: number, frames: number, rate: Rate): object {
  return { OTIO_SCHEMA: 'TimeRange.1', start_time: rationalTime(start, rate), duration: rationalTime(frames, rate) };
}

function item(schema: string, name: string, fields: object): object {
  return { OTIO_SCHEMA: schema, name, metadata: {}, source_range: null, effects: [], markers: [], ...fields };
}

function clip({ rate }: Edit, { source, label, sourceIn, recordFrames, markers }: EditClip): object {
  const start = Math.max(0, Math.ceil((sourceIn * perSecond(rate)) / perSecond(source.rate) - 1e-6));
  const reference = {
    name: source.name,
    metadata: {},
    target_url: pathToFileURL(source.video.path).href,
    available_range: range(source.firstFrame, source.frames, source.rate),
  };
  const marked = markers.map((marker) => ({
    OTIO_SCHEMA: 'Marker.2',
    name: marker.name,
    comment: marker.note,
    metadata: {},
    color: 'YELLOW',
    marked_range: range(start + marker.offset, 1, rate),
  }));
  return item('Clip.1', label, {
    source_range: range(start, recordFrames, rate),
    markers: marked,
    media_reference: { OTIO_SCHEMA: 'ExternalReference.1', ...reference },
  });
}

function soundOf(edit: Edit, cut: EditClip): object {
  return cut.source.sounds.length > 0
    ? clip(edit, { ...cut, markers: [] })
    : item('Gap.1', '', { source_range: range(0, cut.recordFrames, edit.rate) });
}

export function toOtio(edit: Edit): string {
  const { name, rate, sources, clips } = edit;
  const tracks = [item('Track.1', 'V1', { kind: 'Video', children: clips.map((cut) => clip(edit, cut)) })];
  if (sources.some(({ sounds }) => sounds.length > 0))
    tracks.push(item('Track.1', 'A1', { kind: 'Audio', children: clips.map((cut) => soundOf(edit, cut)) }));
  const timeline = {
    OTIO_SCHEMA: 'Timeline.1',
    name,
    metadata: {},
    global_start_time: rationalTime(0, rate),
    tracks: item('Stack.1', 'tracks', { children: tracks }),
  };
  return `${JSON.stringify(timeline, null, 2)}\n`;
}
