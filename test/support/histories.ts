// Random histories of cards that take turns at two mount points, and a model of what the library should hold.
import { FolderDrive } from './drives.ts';
import { mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { newPlaces, open } from './engine.ts';

export const COLOURS = ['red', 'green', 'blue', 'yellow'];
/** A camera's name, which every card repeats, and one that a person chose and may save over. */
const NAMES = ['C0001.MP4', join('edits', 'holiday.mp4')];

const slot = fc.constantFrom(0, 1);
const name = fc.constantFrom(...NAMES);
const colour = fc.constantFrom(...COLOURS);
const step = (weight, kind, fields = {}) => ({ weight, arbitrary: fc.record({ kind: fc.constant(kind), ...fields }) });

export const histories = fc.record({
  areCardsIdentified: fc.boolean(),
  steps: fc.array(
    fc.oneof(
      step(3, 'edit in place', { slot, name, colour }),
      step(2, 'refill', { slot, colour }),
      step(2, 'retag', { slot, name }),
      step(2, 'move', { slot, name, toSlot: slot, toName: name }),
      step(4, 'swap', { slot, card: fc.constantFrom(0, 1, 2, null) }),
      step(3, 'collect', { slot }),
      step(1, 'remove', { slot, name }),
      step(1, 'restart'),
    ),
    { minLength: 14, maxLength: 20 },
  ),
});

/** A clip is `{ colour, bytes, retagged }`, where `retagged` is the same recording with other tags. */
export class World {
  places = newPlaces();
  mountPoints = ['E', 'F'].map((letter) => join(this.places.footage, letter));
  /** For each clip that the library should have: its video's id, and every path that it has been at. */
  known = new Map();
  /** The colour and the video of each moment that has been collected, by the id of its item. */
  collected = new Map();
  engine;
  #clips;
  #cards;
  #clock = 1e9;
  #justRemoved;

  constructor(clips, areCardsIdentified) {
    this.#clips = clips;
    this.#cards = ['A', 'B', 'C'].map((name) => ({
      drive: new FolderDrive(name, areCardsIdentified ? undefined : null),
      files: new Map(),
    }));
  }

  async start() {
    for (const [at, card] of this.#cards.entries()) this.#write(card, NAMES[0], this.#clips[COLOURS[at]]);
    for (const [at, mountPoint] of this.mountPoints.entries()) this.#cards[at].drive.mount(mountPoint);
    this.engine = await open(this.places.library);
    this.collection = await this.engine.api.createCollection({ name: 'Kept' });
  }

  async close() {
    await this.engine.close();
    for (const { drive } of this.#cards) if (drive.mountPoint) drive.eject();
  }

  /** The clip at each path that can be read now. */
  get online() {
    const mounted = this.#cards.filter(({ drive }) => drive.mountPoint);
    return new Map(mounted.flatMap(({ drive, files }) => [...files].map(([name, clip]) => [drive.at(name), clip])));
  }

  /** The only reasons for which a clip that cannot be read may leave the library. */
  mayBeForgotten(clip) {
    const { paths, videoId } = this.known.get(clip);
    if (this.#cards.some(({ drive, files }) => drive.identity && [...files.values()].includes(clip))) return false;
    const isRetagged = [...paths].some((path) => this.online.get(path)?.colour === clip.colour);
    const isCollected = [...this.collected.values()].some((item) => item.videoId === videoId);
    const isUnusedSave = [...paths].some((path) => path.endsWith(NAMES[1])) && !isCollected;
    return clip === this.#justRemoved || isRetagged || isUnusedSave;
  }

  async apply({ kind, slot, name, colour, toSlot, toName, card: next }) {
    const card = this.#cardIn(slot);
    const clip = card?.files.get(name);
    this.#justRemoved = undefined;
    if (kind === 'restart') {
      await this.engine.close();
      this.engine = await open(this.places.library);
    } else if (kind === 'swap') {
      card?.drive.eject();
      if (this.#cards[next]?.drive.mountPoint) this.#cards[next].drive.eject();
      this.#cards[next]?.drive.mount(this.mountPoints[slot]);
      for (const mountPoint of this.mountPoints) mkdirSync(mountPoint, { recursive: true });
    } else if (kind === 'edit in place' && card) {
      this.#write(card, name, this.#clips[colour]);
    } else if (kind === 'refill' && card) {
      for (const name of [...card.files.keys()]) this.#delete(card, name);
      this.#write(card, NAMES[0], this.#clips[colour]);
    } else if (kind === 'retag' && clip?.retagged) {
      this.#write(card, name, clip.retagged);
    } else if (kind === 'move' && clip && this.#cardIn(toSlot)) {
      const to = this.#cardIn(toSlot);
      mkdirSync(dirname(to.drive.at(toName)), { recursive: true });
      renameSync(card.drive.at(name), to.drive.at(toName));
      card.files.delete(name);
      to.files.set(toName, clip);
    } else if (kind === 'collect' && card) {
      for (const held of card.files.values()) await this.#collect(held);
    } else if (kind === 'remove' && clip) {
      await this.engine.api.removePaths({ paths: [card.drive.at(name)] });
      this.#delete(card, name);
      this.#justRemoved = clip;
    }
  }

  /** Removing a video takes its collected moments along, as the user is warned that it will. */
  forget(clip) {
    const { videoId } = this.known.get(clip);
    this.known.delete(clip);
    if (clip === this.#justRemoved)
      for (const [id, item] of this.collected) if (item.videoId === videoId) this.collected.delete(id);
  }

  #cardIn = (slot) => this.#cards.find(({ drive }) => drive.mountPoint === this.mountPoints[slot]);

  #write({ drive, files }, name, clip) {
    mkdirSync(dirname(drive.at(name)), { recursive: true });
    writeFileSync(drive.at(name), clip.bytes);
    utimesSync(drive.at(name), ++this.#clock, this.#clock);
    files.set(name, clip);
  }

  #delete({ drive, files }, name) {
    rmSync(drive.at(name));
    files.delete(name);
  }

  async #collect(clip) {
    const { api } = this.engine;
    const { videoId } = this.known.get(clip);
    await api.addToCollection({ ...this.collection, selections: [{ videoId, start: 0, end: 1, time: 0 }] });
    const [{ items }] = await api.listCollections();
    this.collected.set(items.at(-1).id, { colour: clip.colour, videoId });
  }
}
