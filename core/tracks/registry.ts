// The code behind each of the contract's descriptors. The compiler asks for one of the right kind.
import type { IndexedTrackName, TrackName } from '../engine/contract/tracks.ts';
import { notesTrack } from './notes/track.ts';
import { peopleTrack } from './people/track.ts';
import { speechTrack } from './speech/track.ts';
import { textTrack } from './text/track.ts';
import type { IndexedTrack, Track } from './track.ts';

export const TRACKS: Record<TrackName, Track> & Record<IndexedTrackName, IndexedTrack> = {
  speech: speechTrack,
  text: textTrack,
  people: peopleTrack,
  notes: notesTrack,
};
