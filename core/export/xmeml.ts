// Final Cut Pro 7 XML, which is what Premiere imports. Premiere reads a clip's in and out points at the sequence's rate,
// whatever rate the clip states, so every clip is stated at the sequence's, and only its file at its own.
import { pathToFileURL } from 'node:url';
import type { Size } from '../base/picture.ts';
import { type Edit, type EditClip, mediaFrames } from './edit.ts';
import { channelsOf, type Source } from './source.ts';
import { baseOf, formatTimecode, type Rate } from '../media/timecode.ts';
import { element, type Xml, xmlDocument } from './xml.ts';

/** A clip has an item on the video track, and one on an audio track for each channel. Channel 0 stands for the picture. */
interface Item {
  clip: EditClip;
  index: number;
  channel: number;
}

const group = (name: string, ...children: Xml[]): Xml => element(name, {}, children);
const fields = (values: Record<string, string | number>): Xml =>
  Object.entries(values).flatMap(([name, value]) => element(name, {}, value));
const itemId = (index: number, channel: number): string => `clip-${index + 1}-${channel}`;
const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);

function rateElement(rate: Rate): Xml {
  return group('rate', fields({ timebase: baseOf(rate), ntsc: rate[1] === 1001 ? 'TRUE' : 'FALSE' }));
}

function timecodeElement(frame: number, rate: Rate, dropFrame: boolean): Xml {
  const string = formatTimecode(frame, rate, dropFrame);
  return group('timecode', rateElement(rate), fields({ string, frame, displayformat: dropFrame ? 'DF' : 'NDF' }));
}

function pictureCharacteristics({ width, height }: Size, rate: Rate, fielddominance = 'none'): Xml {
  const shape = { width, height, anamorphic: 'FALSE', pixelaspectratio: 'square', fielddominance };
  return group('samplecharacteristics', rateElement(rate), fields(shape));
}

const soundCharacteristics = (samplerate: number): Xml =>
  group('samplecharacteristics', fields({ depth: 16, samplerate }));

function fileContent({ video, picture, sounds, name, rate, frames, firstFrame, dropFrame }: Source): Xml[] {
  const url = pathToFileURL(video.path);
  const audio = sounds.map(({ sampleRate, channels }) =>
    group('audio', soundCharacteristics(sampleRate), fields({ channelcount: channels })),
  );
  return [
    fields({ name, pathurl: `file://${url.host || 'localhost'}${url.pathname}` }),
    rateElement(rate),
    fields({ duration: frames }),
    timecodeElement(firstFrame, rate, dropFrame),
    group('media', group('video', pictureCharacteristics(video, rate, picture?.firstField ?? undefined)), ...audio),
  ];
}

/** Premiere shows a clip pixel for pixel, so one of another size is scaled to fit. */
function fitFilter({ width, height }: Size, { video }: Source): Xml {
  const percent = 100 * Math.min(width / video.width, height / video.height);
  if (Math.abs(percent - 100) < 0.5) return [];
  const effect = {
    name: 'Basic Motion',
    effectid: 'basic',
    effectcategory: 'motion',
    effecttype: 'motion',
    mediatype: 'video',
  };
  const scale = { parameterid: 'scale', name: 'Scale', valuemin: 0, valuemax: 10_000, value: percent.toFixed(2) };
  return group('filter', group('effect', fields(effect), group('parameter', fields(scale))));
}

/** Ties a clip's picture and channels together, so that they move as one. */
function links({ clips }: Edit, { clip, index }: Item): Xml[] {
  if (clip.source.sounds.length === 0) return [];
  const before = clips.slice(0, index).map(({ source }) => channelsOf(source));
  return [0, ...upTo(channelsOf(clip.source))].map((channel) =>
    group(
      'link',
      fields({
        linkclipref: itemId(index, channel),
        mediatype: channel === 0 ? 'video' : 'audio',
        trackindex: Math.max(1, channel),
        clipindex: before.filter((channels) => channels >= channel).length + 1,
      }),
    ),
  );
}

function itemElement(edit: Edit, item: Item): Xml {
  const { clip, index, channel } = item;
  const { source, label, mediaIn, recordIn, recordFrames, markers } = clip;
  const number = edit.sources.indexOf(source) + 1;
  // A file is described where it first appears, and only named after that.
  const isFirst = channel === 0 && edit.clips.find((other) => other.source === source) === clip;
  const marked = markers.map(({ name, note, offset }) => ({ name, comment: note, in: mediaIn + offset, out: -1 }));
  return element('clipitem', { id: itemId(index, channel) }, [
    fields({ masterclipid: `master-${number}`, name: label, enabled: 'TRUE', duration: mediaFrames(edit, source) }),
    rateElement(edit.rate),
    fields({ start: recordIn, end: recordIn + recordFrames, in: mediaIn, out: mediaIn + recordFrames }),
    element('file', { id: `file-${number}` }, isFirst ? fileContent(source) : []),
    channel === 0
      ? fitFilter(edit.size, source)
      : group('sourcetrack', fields({ mediatype: 'audio', trackindex: channel })),
    ...(channel === 0 ? marked.map((marker) => group('marker', fields(marker))) : []),
    ...links(edit, item),
  ]);
}

function trackElement(edit: Edit, channel: number): Xml {
  const items = edit.clips.map((clip, index) => ({ clip, index, channel }));
  const present = items.filter(({ clip }) => channelsOf(clip.source) >= channel);
  return element(
    'track',
    {},
    present.map((item) => itemElement(edit, item)),
  );
}

export function toXmeml(edit: Edit): string {
  const { name, rate, dropFrame, size, sources, frames } = edit;
  const channels = upTo(Math.max(...sources.map(channelsOf)));
  const media = group(
    'media',
    group('video', group('format', pictureCharacteristics(size, rate)), trackElement(edit, 0)),
    group(
      'audio',
      fields({ numOutputChannels: 2 }),
      group('format', soundCharacteristics(48_000)),
      ...channels.map((channel) => trackElement(edit, channel)),
    ),
  );
  const heading = [fields({ name, duration: frames }), rateElement(rate), timecodeElement(0, rate, dropFrame)];
  const sequence = element('sequence', { id: 'sequence-1' }, [...heading, media]);
  return xmlDocument(element('xmeml', { version: 4 }, [sequence]), 'xmeml');
}
