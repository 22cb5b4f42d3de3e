// FCPXML 1.10, for Final Cut Pro and DaVinci Resolve. Times are exact fractions of a second.
import { pathToFileURL } from 'node:url';
import { type Edit, type EditClip, isSameRate, type Source } from './edit.ts';
import type { Rate } from './timecode.ts';

type Attributes = Record<string, string | number | undefined>;

/** The rates that the DTD lets `conform-rate` name. */
const CONFORMABLE = ['23.98', '24', '25', '29.97', '30', '47.95', '48', '50', '59.94', '60'];

/** XML 1.0 cannot hold most control characters, even escaped. */
function escaped(text: string): string {
  const legal = text.toWellFormed().replaceAll(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD');
  return legal.replaceAll(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, children: string[][] = []): string[] {
  const stated = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const opening = `<${name}${stated.map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join('')}`;
  return children.length === 0
    ? [`${opening}/>`]
    : [`${opening}>`, ...children.flat().map((line) => `  ${line}`), `</${name}>`];
}

function time(frames: number, [numerator, denominator]: Rate): string {
  return frames === 0 ? '0s' : `${frames * denominator}/${numerator}s`;
}

const timecodeFormat = ({ dropFrame }: Source): string => (dropFrame ? 'DF' : 'NDF');

function resourcesOf({ video, name, rate, firstFrame, frames }: Source, index: number): string[][] {
  const { width, height, audio } = video;
  const sound = audio && { hasAudio: 1, audioSources: 1, audioChannels: audio.channels, audioRate: audio.sampleRate };
  const timing = { start: time(firstFrame, rate), duration: time(frames, rate) };
  const media = element('media-rep', { kind: 'original-media', src: pathToFileURL(video.path).href });
  return [
    element('format', { id: `f${index}`, frameDuration: time(1, rate), width, height }),
    element('asset', { id: `a${index}`, name, ...timing, hasVideo: 1, format: `f${index}`, ...sound }, [media]),
  ];
}

function clipElement({ lead, sources }: Edit, { source, sourceIn, recordIn, recordFrames }: EditClip): string[] {
  const index = sources.indexOf(source);
  const rate = String(Number((source.rate[0] / source.rate[1]).toFixed(2)));
  // Without this, Final Cut plays a clip of a nearby rate frame for frame, which changes its speed.
  const conform = element('conform-rate', {
    scaleEnabled: 0,
    srcFrameRate: CONFORMABLE.find((known) => known === rate),
  });
  const attributes = {
    ref: `a${index}`,
    name: source.name,
    offset: time(recordIn, lead.rate),
    start: time(sourceIn, source.rate),
    duration: time(recordFrames, lead.rate),
    format: `f${index}`,
    tcFormat: timecodeFormat(source),
  };
  return element('asset-clip', attributes, isSameRate(source.rate, lead.rate) ? [] : [conform]);
}

export function toFcpxml(edit: Edit): string {
  const { name, lead, sources, clips, frames } = edit;
  const spine = element(
    'spine',
    {},
    clips.map((clip) => clipElement(edit, clip)),
  );
  const timing = { format: 'f0', duration: time(frames, lead.rate), tcStart: '0s', tcFormat: timecodeFormat(lead) };
  const project = element('project', { name }, [element('sequence', timing, [spine])]);
  const library = element('library', {}, [element('event', { name }, [project])]);
  const root = element('fcpxml', { version: '1.10' }, [
    element('resources', {}, sources.flatMap(resourcesOf)),
    library,
  ]);
  return ['<?xml version="1.0" encoding="UTF-8"?>', '<!DOCTYPE fcpxml>', ...root, ''].join('\n');
}
