// The models that Reelseek can download. A file is trusted for its pinned size and hash alone.
import type { Manifest } from './manifest.ts';

export interface PinnedFile {
  path: string;
  bytes: number;
  sha256: string;
}

export interface CatalogueEntry {
  id: string;
  name: string;
  summary: string;
  licence: string;
  repository: string;
  revision: string;
  files: { image: PinnedFile; text: PinnedFile; tokenizer: PinnedFile };
  manifest: Pick<Manifest, 'family' | 'dimension' | 'scores'>;
}

const CLIP_TOKENIZER: PinnedFile = {
  path: 'tokenizer.json',
  bytes: 2_224_119,
  sha256: 'f7f3b7af117d467b58374797691a6438d3e6b9e9cef800dfd5dced7f697a90cd',
};

const CLIP_VIT_B32 = {
  licence: 'MIT',
  repository: 'Xenova/clip-vit-base-patch32',
  revision: 'd15189d7028b43f1d3e65039190477f6af591c2a',
  manifest: {
    family: 'clip',
    dimension: 512,
    // docs/models.md gives the distribution behind these.
    scores: {
      text: { background: 0.19, floor: 0.23, strong: 0.29 },
      picture: { background: 0.46, floor: 0.65, strong: 0.85 },
    },
  },
} as const;

export const CATALOGUE: readonly CatalogueEntry[] = [
  {
    ...CLIP_VIT_B32,
    id: 'clip',
    name: 'CLIP ViT-B/32',
    summary: 'Understands free descriptions in English. The best choice for most computers.',
    files: {
      image: {
        path: 'onnx/vision_model.onnx',
        bytes: 351_685_709,
        sha256: 'fd6e1402a588279d1723c7534d4bcba5bc0b14b47dfab0e46f8c47b8270d7d40',
      },
      text: {
        path: 'onnx/text_model.onnx',
        bytes: 254_058_553,
        sha256: '3f6571f5bad13a97c469c1622e1cfc4d9aef78b79fdbfcff804ca357bfada8cc',
      },
      tokenizer: CLIP_TOKENIZER,
    },
  },
  {
    ...CLIP_VIT_B32,
    id: 'clip-compact',
    name: 'CLIP ViT-B/32 compact',
    summary: 'A quarter of the download and faster to index, but less accurate.',
    files: {
      image: {
        path: 'onnx/vision_model_quantized.onnx',
        bytes: 89_117_001,
        sha256: '583fd1110a514667812fee7d684952aaf82a99b959760c8d7dca7e0ab9839299',
      },
      text: {
        path: 'onnx/text_model_quantized.onnx',
        bytes: 64_504_507,
        sha256: '73baab855d406190da9faa498cfedf65f15cf309f4cc7385b7b032e6d08e5c3a',
      },
      tokenizer: CLIP_TOKENIZER,
    },
  },
  {
    id: 'siglip2',
    name: 'SigLIP 2',
    summary: 'The most accurate, and understands many languages. Takes about four times as long to index.',
    licence: 'Apache-2.0',
    repository: 'onnx-community/siglip2-base-patch16-224-ONNX',
    revision: 'ba1f3b0843f24bc5417d38e19c37b287d719b2f4',
    manifest: {
      family: 'siglip',
      dimension: 768,
      scores: { text: { background: 0.03, floor: 0.06, strong: 0.13 } },
    },
    files: {
      image: {
        path: 'onnx/vision_model.onnx',
        bytes: 371_807_752,
        sha256: 'c0573e3f4140c3a7c4e9cc5912bd6b26a033b46a6a8e8af26cbea262b163bcad',
      },
      text: {
        path: 'onnx/text_model_quantized.onnx',
        bytes: 283_438_275,
        sha256: '3a0603d3a00c05a80a6ded4743c16aaac7b1e62cdcc7e362e7ce418659b96400',
      },
      tokenizer: {
        path: 'tokenizer.json',
        bytes: 34_363_039,
        sha256: 'cb9140fae3ac5122c972d37adf83e1248471a38147ad76f8215c8872c6fd8322',
      },
    },
  },
];

export const STARTER = {
  id: 'starter',
  name: 'Starter',
  summary: 'Built in. Knows 80 everyday objects, colours, dark and bright.',
  licence: 'MIT',
} as const;

export function catalogueEntry(id: string): CatalogueEntry | undefined {
  return CATALOGUE.find((entry) => entry.id === id);
}

export function totalBytes(entry: CatalogueEntry): number {
  return Object.values(entry.files).reduce((sum, file) => sum + file.bytes, 0);
}
