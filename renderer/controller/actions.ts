// How each of the controller's four actions is named, drawn and explained.
import type { Insertion } from '../../core/engine/contract/controller.ts';

export type Action = Insertion['action'];

interface ActionLook {
  label: string;
  meaning: string;
  /** An SVG path within ±6 of the origin. Shape tells the actions apart where colour cannot. */
  glyph: string;
}

export const ACTIONS: Record<Action, ActionLook> = {
  contract: {
    label: 'Contract',
    meaning: 'Close to the frame before. It reused that frame’s neighbours, and the beam narrows.',
    glyph: 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z',
  },
  escalate: {
    label: 'Escalate',
    meaning: 'The picture moved past T. It still reused the last frame’s neighbours, but the beam widens.',
    glyph: 'M0-5L5 4H-5z',
  },
  fallback: {
    label: 'Fallback',
    meaning: 'The picture jumped past R, as at a scene cut. The old neighbours were dropped for a full search.',
    glyph: 'M0-6L5.5 0L0 6L-5.5 0z',
  },
  cut: {
    label: 'Segment cut',
    meaning: 'The first frame of a segment, which one thread works through. With nothing to reuse, it searched afresh.',
    glyph: 'M-5-3L-3-5L0-2L3-5L5-3L2 0L5 3L3 5L0 2L-3 5L-5 3L-2 0z',
  },
};

const FOLLOWING = {
  label: 'following',
  meaning: 'So like the frame before that it started from there alone, with a narrower beam.',
};
const RIDING = {
  label: 'riding',
  meaning: 'So like a frame just before that it was linked to that one, with no search at all.',
};

/** What an insertion is called and what it did, with any work that it was spared. */
export function describeInsertion({ action, followed, beam }: Insertion): { label: string; meaning: string } {
  if (!followed) return ACTIONS[action];
  const { label, meaning } = beam === 0 ? RIDING : FOLLOWING;
  return { label: `${ACTIONS[action].label}, ${label}`, meaning };
}

export const ACTION_NAMES = Object.keys(ACTIONS) as Action[];
