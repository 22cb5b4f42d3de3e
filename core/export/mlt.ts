// The parts of MLT XML that Shotcut's and Kdenlive's projects share. Times are frames of the timeline, and out points
// are the last frame, not the one after it.
import { type Edit, type EditClip, markerText, mediaFrames } from './edit.ts';
import type { Source } from './source.ts';
import { element, type Xml } from './xml.ts';

export type Properties = Record<string, string | number>;

export function properties(values: Properties): Xml {
  return Object.entries(values).flatMap(([name, value]) => element('property', { name }, value));
}

export function profile({ rate, size: { width, height } }: Edit): Xml {
  return element('profile', {
    description: `${width}x${height}`,
    width,
    height,
    progressive: 1,
    sample_aspect_num: 1,
    sample_aspect_den: 1,
    display_aspect_num: width,
    display_aspect_den: height,
    frame_rate_num: rate[0],
    frame_rate_den: rate[1],
    colorspace: 709,
  });
}

/** Both editors keep a black track under the others. */
export function blackProducer({ frames }: Edit, id: string, extra: Properties = {}): Xml {
  const black = { length: frames, eof: 'pause', resource: 'black', mlt_service: 'color', 'set.test_audio': 0 };
  return element('producer', { id, in: 0, out: frames - 1 }, [properties({ ...black, ...extra })]);
}

/** A file's picture with one of its sound tracks, counted from 0. */
export function producer(edit: Edit, source: Source, track: number, id: string, extra: Properties): Xml {
  const length = mediaFrames(edit, source);
  const { video, sounds } = source;
  const file = { length, eof: 'pause', resource: video.path, mlt_service: 'avformat' };
  const streams = { video_index: video.stream, audio_index: sounds[track]?.index ?? -1 };
  return element('producer', { id, in: 0, out: length - 1 }, [properties({ ...file, ...streams, ...extra })]);
}

export function entry({ mediaIn, recordFrames }: EditClip, producerId: string, extra: Properties = {}): Xml {
  return element('entry', { producer: producerId, in: mediaIn, out: mediaIn + recordFrames - 1 }, [properties(extra)]);
}

/** The clips that have a sound track of this number, with gaps for those that have not. */
export function soundEntries({ clips }: Edit, track: number, entryOf: (clip: EditClip) => Xml): Xml[] {
  return clips.map((clip) =>
    clip.source.sounds[track] ? entryOf(clip) : element('blank', { length: clip.recordFrames }),
  );
}

/** The numbers of the sound tracks that the timeline needs. */
export function soundTracks({ sources }: Edit): number[] {
  return Array.from({ length: Math.max(...sources.map(({ sounds }) => sounds.length)) }, (_, track) => track);
}

/** Without one for each track, only the top track is heard. */
export function mixer(track: number, extra: Properties = {}): Xml {
  const mix = { a_track: 0, b_track: track, mlt_service: 'mix', always_active: 1, sum: 1 };
  return element('transition', { id: `mix${track}` }, [properties({ ...mix, ...extra })]);
}

export function markersOf({ clips }: Edit): { frame: number; text: string }[] {
  return clips.flatMap(({ markers, recordIn }) =>
    markers.map((marker) => ({ frame: recordIn + marker.offset, text: markerText(marker) })),
  );
}

export function labelsOf({ clips }: Edit): Map<Source, string> {
  return new Map(clips.map(({ source, label }) => [source, label]));
}
