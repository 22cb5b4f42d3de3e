// Embeds what is searched for. It is apart from ingest, so a query never waits behind a batch of frames.
import type { Picture } from '../../base/picture.ts';
import { fitToShape, workingSize } from '../../base/resize.ts';
import type { VideoInfo } from '../../base/video-info.ts';
import { type ImageEncoder, openImageEncoder, openTextEncoder, type TextEncoder } from '../../embedding/encoders.ts';
import type { Model } from '../../embedding/model-folder.ts';
import type { Ffmpeg } from '../../media/find.ts';
import { decodePhoto } from '../../media/photo.ts';
import { frameAt } from '../../media/still.ts';
import { keepLatest } from '../processes/keep-latest.ts';
import { serve } from '../processes/serve.ts';
import { LensMaker } from '../../search/relevance/lens-maker.ts';

const latestText = keepLatest<TextEncoder>();
const latestImage = keepLatest<ImageEncoder>();

const textEncoder = (model: Model): Promise<TextEncoder> =>
  latestText(model.key + model.folder, () => openTextEncoder(model));

const lenses = new LensMaker(textEncoder);

async function embedPicture(model: Model, picture: Picture): Promise<Float32Array> {
  const encoder = await latestImage(model.key, () => openImageEncoder(model, { threads: 1 }));
  return encoder.embed([fitToShape(picture, model.shape)]);
}

const methods = {
  load: async (model: Model): Promise<void> => {
    await textEncoder(model);
    // A failure is left for the first search to meet and report.
    lenses.packedLensOf(model).catch(() => {});
  },
  lens: (model: Model, tell: (progress: number) => void) => lenses.packedLensOf(model, tell),
  text: async ({ model, text }: { model: Model; text: string }) => (await textEncoder(model)).embed(text),
  photo: async ({ model, ffmpeg, file }: { model: Model; ffmpeg: Ffmpeg; file: Uint8Array }) =>
    embedPicture(model, await decodePhoto(ffmpeg, Buffer.from(file), model.shape)),
  frame: async ({ model, ffmpeg, video, time }: { model: Model; ffmpeg: Ffmpeg; video: VideoInfo; time: number }) =>
    embedPicture(model, (await frameAt(ffmpeg, video, time, workingSize(video, model.shape))).picture),
};

export type QueryWorker = typeof methods;

serve(methods, { isPrivate: true });
