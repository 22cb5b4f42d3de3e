// Copies a stretch of a video's packets into a new file, with every sound track.
import type { OpenCut, Written } from './cut.ts';
import { reliableSeek } from '../decode.ts';
import type { Ffmpeg } from '../find.ts';
import type { SoundStream } from '../streams.ts';
import { type Container, containersFor, type Contents, hidesOrder, MATROSKA, whyMoved } from './containers.ts';
import { copyArguments, originOf, type Track } from './copy-arguments.ts';
import { type CopyPlan, planCopy } from './copy-plan.ts';
import { copyInput, type Packet, packetsOfCut, spanOf, withSoundClock } from './packets.ts';
import { isPcm, knownSounds, leftOut, pcmFor } from './sound-tracks.ts';
import { finishMetadata, metadataArguments } from './metadata.ts';
import { type OnSeconds, write } from './write.ts';

/** One way to write the clip. */
export interface ClipWriter {
  extension: string;
  write: (path: string, onSeconds?: OnSeconds) => Promise<Written>;
}

function trackOf(
  sound: SoundStream,
  packets: readonly Packet[],
  { start, soundEnd }: CopyPlan,
  convert: boolean,
): Track {
  const within = packets.filter(({ shown, duration }) => shown + duration > start && shown < soundEnd);
  const [from, to] = spanOf(within);
  return {
    sound,
    seconds: Math.min(to, soundEnd) - Math.max(from, start),
    count: within.length,
    pcm: sound.decodable && (convert || isPcm(sound)) ? pcmFor(sound, convert) : null,
  };
}

function conversions(tracks: readonly Track[]): string[] {
  const converted = tracks.filter(({ sound, pcm }) => pcm && pcm !== sound.codec);
  return converted.map(({ sound }) => `Its ${sound.codec} sound was converted to plain PCM.`);
}

/** The ways to copy a cut, the best first. Each starts at the keyframe at or before the in point. */
export async function losslessWriters(ffmpeg: Ffmpeg, cut: OpenCut): Promise<ClipWriter[]> {
  const known = knownSounds(cut.streams);
  const video = withSoundClock(cut, known);
  const found = await reliableSeek(ffmpeg, cut.video, cut.start);
  // FFmpeg drops the sound before the point that is sought to, taking that point for a timestamp.
  const seek = Math.min(found.seek, found.keyframe + Math.min(0, video.startTime));
  const packets = await packetsOfCut(ffmpeg, cut, seek);
  // The filters that choose and retime packets came in the same release as `-fps_mode`, as did writing Dolby Vision.
  const plan = planCopy(cut, packets, ffmpeg.hasFpsMode);

  const { rate, dolbyVision } = { ...cut.streams.pictures.find(({ index }) => index === video.stream) };
  const metadata = cut.metadataAt(plan.start, rate ?? video.frameRate);
  const tracksAs = (convert: boolean): Track[] =>
    known.map((sound, at) => trackOf(sound, packets.sounds[at]!, plan, convert)).filter(({ seconds }) => seconds > 0);
  const asTheyAre = tracksAs(false);
  const contents: Contents = {
    soundCodecs: asTheyAre.map(({ sound, pcm }) => pcm ?? sound.codec),
    hasTags: metadata.shotAt !== null || metadata.timecode !== null || metadata.location !== null,
    dolbyVision: dolbyVision && ffmpeg.hasFpsMode,
  };

  const method = (container: Container, tracks: Track[]): ClipWriter => ({
    extension: container.extension,
    async write(path, onSeconds) {
      const sounds = tracks.map(({ sound }) => sound);
      const output = [
        ...copyArguments(video, plan, tracks, container),
        ...metadataArguments(metadata, container, sounds),
      ];
      await write(ffmpeg, [...copyInput(video, seek, originOf(plan)), ...output], path, onSeconds);
      await finishMetadata(metadata, container, path);
      const lastWanted = plan.times.findLast((time) => time < cut.end) ?? plan.start;
      return {
        start: plan.start,
        notes: [...whyMoved(video, container, contents), ...conversions(tracks), ...leftOut(cut.streams, sounds)],
        expected: {
          seconds: [lastWanted - plan.start, plan.end - plan.start],
          size: video,
          frames: plan.times.length,
          sounds: tracks.map(({ seconds }) => seconds),
          metadata,
          dolbyVision,
        },
      };
    },
  });
  const copies = containersFor(video, contents).map((container) => method(container, asTheyAre));
  return asTheyAre.length > 0 && !hidesOrder(video) ? [...copies, method(MATROSKA, tracksAs(true))] : copies;
}
