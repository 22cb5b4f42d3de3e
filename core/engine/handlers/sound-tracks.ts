import { logFailure } from '../../base/log.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { tracksToMix } from '../../media/cutting/sound-tracks.ts';
import { listStreams, type SoundStream } from '../../media/streams.ts';
import { nextSpoken } from '../../tracks/speech/transcript.ts';
import { withTaskWorker } from '../ingest/task-worker.ts';
import { locateVideo } from '../scan/presence.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'library' | 'ffmpeg' | 'spawn' | 'signal'>;

const isDefault = ({ disposition }: SoundStream): number => Number(disposition.includes('default'));

/** If they cannot be listened to, the file's own choice stands. */
async function bestOf(
  parts: Needs,
  video: VideoInfo,
  sounds: SoundStream[],
  from: number,
): Promise<number | undefined> {
  const tracks = sounds.toSorted((a, b) => isDefault(b) - isDefault(a));
  if (tracks.length < 2) return tracks[0]?.index;
  const audition = { ffmpeg: await parts.ffmpeg(), video, tracks, from };
  try {
    return await withTaskWorker(parts.spawn, parts.signal, (worker) => worker.call('trackWithVoice', audition));
  } catch (error) {
    parts.signal.throwIfAborted();
    logFailure('media', error);
    return tracks[0]!.index;
  }
}

export const soundTrackHandlers = handlers((parts: Needs) => ({
  async listSoundTracks({ videoId, time }) {
    const video = await locateVideo(parts.library, videoId);
    const streams = await listStreams(await parts.ffmpeg(), video.path);
    const from = Math.min(nextSpoken(parts.library.database, videoId, time) ?? time, video.duration);
    const best = await bestOf(parts, video, tracksToMix(streams), from);
    return streams.sounds
      .filter(({ decodable }) => decodable)
      .map(({ index, title, language }) => ({
        stream: index,
        title,
        language,
        isUsual: index === video.audio?.stream,
        isBest: index === best,
      }));
  },
}));
