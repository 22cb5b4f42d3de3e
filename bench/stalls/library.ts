// A large library with something in every table, made once and kept.
import { existsSync, renameSync, rmSync } from 'node:fs';
import { randomLcg } from 'd3-random';
import { localAt } from '../../core/base/shot-date.ts';
import type { VideoInfo } from '../../core/base/video-info.ts';
import { addSketch } from '../../core/duplicates/look-alikes.ts';
import { joinGroups } from '../../core/library/metadata/duplicate-groups.ts';
import { openEngine } from '../../core/engine/engine.ts';
import { adoptModel } from '../../core/engine/handlers/models.ts';
import { placeAt } from '../../core/facts/places/gazetteer.ts';
import { addItems, createCollection } from '../../core/library/collections.ts';
import { recordFile } from '../../core/library/files.ts';
import { Library } from '../../core/library/library.ts';
import { storeFacts } from '../../core/library/metadata/facts.ts';
import { updateProgress } from '../../core/library/progress.ts';
import { addRoot } from '../../core/library/roots.ts';
import { MIGRATIONS } from '../../core/library/schema.ts';
import { addSpan } from '../../core/library/spans.ts';
import { addTrackSpan, chooseTrack, updateTrackProgress } from '../../core/library/tracks.ts';
import { toFloat16 } from '../../core/library/vector-log.ts';
import { infoOf, recordInfo } from '../../core/library/videos.ts';
import { addGroup, addPerson } from '../../core/tracks/people/groups.ts';
import { FIRST_SPAN_NUMBER } from '../../core/pictures/plan.ts';
import { storeSpeech } from '../../core/tracks/speech/store.ts';
import { textTrack } from '../../core/tracks/text/track.ts';
import { cacheKey, cachePath } from '../cache.ts';
import { log } from '../log.ts';
import { madeFaces, storeFaces } from '../tracks/made-faces.ts';
import { type Footage, type StandIn, VIDEOS_PER_OUTING } from './footage.ts';

const CAMERAS = ['Apple iPhone 13', 'Google Pixel 8', 'GoPro HERO9 Black', 'Sony ILCE-7M3'];
const WORDS = 'happy birthday to you look at the camera come here we are nearly there what a view careful'.split(' ');
/** One video in this many has each of these. */
const ONE_IN = { copied: 10, speech: 4, text: 20, faces: 5, failure: 50, collected: 10 };
const LINES_SAID = 4;
const COLLECTIONS = 10;
/** Every video with faces shows one of the family, and one of many acquaintances. */
const FAMILY = 4;
const ACQUAINTANCES = 1500;
const PICTURE_BYTES = 1500;
/** The frames of the first look, and those that fill in, as shares of the video's length. */
const SPANS = [
  { spanNumber: FIRST_SPAN_NUMBER.look, shares: [0] },
  { spanNumber: FIRST_SPAN_NUMBER.look + 1, shares: [0.3, 0.6] },
];
/** How far a frame's vector lies from its outing's. */
const DRIFT = 0.3;

interface Outing {
  position: Parameters<typeof placeAt>[0];
  place: ReturnType<typeof placeAt>;
  camera: string;
  scene: Float32Array;
}

class Filler {
  readonly #library: Library;
  readonly #info: VideoInfo;
  readonly #random = randomLcg(1);
  readonly #faceOf = madeFaces(2);
  readonly #facesByPerson = new Map<number, number[]>();
  #faces = 0;
  #outing = this.#newOuting(0);

  /** Every stand-in claims the format in `info`. */
  constructor(library: Library, info: VideoInfo) {
    this.#library = library;
    this.#info = info;
  }

  add(file: StandIn, number: number): number {
    const { database, active } = this.#library;
    if (number % VIDEOS_PER_OUTING === 0) this.#outing = this.#newOuting(active!.dimension);
    const videoId = recordFile(database, file);
    const duration = 2 + 400 * this.#random() ** 3;
    recordInfo(database, videoId, { ...this.#info, duration });
    this.#addFacts(videoId, file);
    if (number % ONE_IN.failure === 1) updateProgress(database, active!, videoId, { error: 'It is cut off.' });
    else this.#addPictures(videoId, duration);
    for (const track of ['speech', 'text', 'people']) updateTrackProgress(database, track, videoId, { total: 0 });
    if (number % ONE_IN.speech === 0) this.#addSpeech(videoId);
    if (number % ONE_IN.text === 0) {
      const lines = [{ start: 0, end: 1, text: this.#sentence(), sure: true }];
      textTrack.store(database, this.#trackSpan('text', videoId), lines);
    }
    if (number % ONE_IN.faces === 0) this.#addFaces(videoId);
    return videoId;
  }

  /** Grouping by likeness would take minutes, and who is who is known. */
  groupFaces(): void {
    const { database } = this.#library;
    for (const faceIds of this.#facesByPerson.values()) addGroup(database, addPerson(database), faceIds);
  }

  #newOuting(dimension: number): Outing {
    const position = { latitude: 44 + 8 * this.#random(), longitude: 25 * this.#random() };
    const scene = Float32Array.from({ length: dimension }, () => this.#random() - 0.5);
    return { position, place: placeAt(position), camera: CAMERAS[this.#below(CAMERAS.length)]!, scene };
  }

  #below(limit: number): number {
    return Math.floor(limit * this.#random());
  }

  #sentence(): string {
    const start = this.#below(WORDS.length / 2);
    return `${WORDS.slice(start, start + WORDS.length / 3).join(' ')} ${this.#below(1000)}`;
  }

  #trackSpan(track: string, videoId: number): { id: number; videoId: number } {
    updateTrackProgress(this.#library.database, track, videoId, { total: 1 });
    return { id: addTrackSpan(this.#library.database, track, videoId, 0), videoId };
  }

  #addFacts(videoId: number, { path, modifiedAt: at }: StandIn): void {
    const { position, place, camera } = this.#outing;
    const date = { local: localAt(at, 60), offset: 60, at, source: 'file' } as const;
    storeFacts(
      this.#library.database,
      { videoId, clues: null, probe: { shotAt: null }, files: [] },
      { position, place, camera, date, clues: '{"dates":[]}', files: [{ path, reached: true, clues: null }] },
    );
  }

  #addPictures(videoId: number, duration: number): void {
    const library = this.#library;
    updateProgress(library.database, library.active!, videoId, { rate: 1, total: SPANS.length });
    for (const { spanNumber, shares } of SPANS) {
      const store = library.active!;
      for (const at of shares.keys()) {
        const vector = this.#outing.scene.map((value) => value + DRIFT * (this.#random() - 0.5));
        const length = Math.hypot(...vector);
        library.logOf(store).write(store.rows + at, toFloat16(vector.map((value) => value / length)));
      }
      const times = Float64Array.from(shares, (share) => share * duration);
      addSpan(library.database, store, { videoId, spanNumber, firstRow: store.rows, times, end: duration });
    }
    library.thumbnails.put(videoId, [{ time: 0, jpeg: new Uint8Array(PICTURE_BYTES) }]);
  }

  #addSpeech(videoId: number): void {
    const lines = Array.from({ length: LINES_SAID }, (_, at) => ({ start: at, end: at + 1, text: this.#sentence() }));
    const sources = [{ name: 'heard', kind: 'transcribed' as const, language: 'en', rank: 0, lines }];
    storeSpeech(this.#library.database, this.#trackSpan('speech', videoId), { sources, notes: [] });
  }

  #addFaces(videoId: number): void {
    const people = [this.#below(FAMILY), FAMILY + this.#below(ACQUAINTANCES)];
    const faces = people.map((person) => ({ vector: this.#faceOf(person), portrait: new Uint8Array(PICTURE_BYTES) }));
    storeFaces(this.#library.database, videoId, faces);
    for (const person of people)
      this.#facesByPerson.set(person, [...(this.#facesByPerson.get(person) ?? []), ++this.#faces]);
  }
}

async function fill(folder: string, { roots, files }: Footage): Promise<void> {
  const library = new Library(folder, 'write', 'the benchmark');
  await adoptModel(library, 'starter');
  const { database } = library;
  const [clipId] = database.column<number>('select id from videos');
  const filler = new Filler(library, infoOf(database, clipId!)!);
  database.transaction(() => {
    for (const root of roots) addRoot(database, root);
    for (const track of ['text', 'people']) chooseTrack(library, track, true);
    const ids = files.map((file, number) => filler.add(file, number));
    filler.groupFaces();
    // The stand-ins have no pictures to compare.
    for (const videoId of ids) addSketch(database, videoId, null);
    for (let at = 1; at < ids.length; at += ONE_IN.copied) joinGroups(database, ids[at]!, ids[at - 1]!);
    const collections = Array.from({ length: COLLECTIONS }, (_, at) => createCollection(database, `Best ${at}`));
    for (const [at, videoId] of ids.filter((id) => id % ONE_IN.collected === 0).entries())
      addItems(database, collections[at % COLLECTIONS]!, [{ videoId, start: 0, end: 1, time: 0 }]);
  });
  await library.close();
}

/** The folder of a library that has been closed, with its graph saved and a backup made. Work on a copy. */
export async function cachedLibrary(footage: Footage): Promise<string> {
  const folder = cachePath(`stalls-library-${cacheKey(String(footage.files.length), ...MIGRATIONS)}`);
  if (existsSync(folder)) return folder;
  log('making the library');
  const library = `${folder}.partial`;
  rmSync(library, { recursive: true, force: true });
  const first = await openEngine({ library, model: 'starter' });
  await first.api.index({ paths: [footage.clip] }).finally(() => first.close());
  await fill(library, footage);
  log('building its graph');
  const second = await openEngine({ library, background: true });
  await second.finishWork().finally(() => second.close());
  renameSync(library, folder);
  return folder;
}
