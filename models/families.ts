// The published preprocessing of each family of models.
import type { PictureShape } from '../core/base/picture.ts';
import type { Manifest, ScoreScale } from './manifest.ts';

export interface Family extends PictureShape {
  dimension: number;
  mean: [number, number, number];
  std: [number, number, number];
  textLength: number;
  /** Scores shift with the training run, so for weights that we do not know the floor is set low. */
  scores: { text: ScoreScale; picture: ScoreScale };
}

export const FAMILIES: Record<NonNullable<Manifest['family']>, Family> = {
  clip: {
    dimension: 512,
    width: 224,
    height: 224,
    fit: 'crop',
    filter: 'bicubic',
    mean: [0.48145466, 0.4578275, 0.40821073],
    std: [0.26862954, 0.26130258, 0.27577711],
    textLength: 77,
    scores: {
      text: { background: 0.1, floor: 0.16, strong: 0.29 },
      picture: { background: 0.35, floor: 0.5, strong: 0.85 },
    },
  },
  siglip: {
    dimension: 768,
    width: 224,
    height: 224,
    fit: 'squash',
    filter: 'bilinear',
    mean: [0.5, 0.5, 0.5],
    std: [0.5, 0.5, 0.5],
    textLength: 64,
    scores: {
      text: { background: -0.02, floor: 0.02, strong: 0.13 },
      picture: { background: 0.45, floor: 0.6, strong: 0.85 },
    },
  },
};
