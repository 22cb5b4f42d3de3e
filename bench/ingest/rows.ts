// The kinds of footage that indexing is timed on.
import type { Recipe } from './footage.ts';

/** `count` videos of `seconds` each. */
export interface Part {
  recipe: Recipe;
  seconds: number;
  count?: number;
}

const [HD, UHD] = ['1920:1080', '3840:2160'];
const h264 = (keyframes: number): string[] => ['-c:v', 'libx264', '-pix_fmt', 'yuv420p', '-g', String(keyframes)];
const hevc = ['-c:v', 'libx265', '-x265-params', 'keyint=30:open-gop=0:log-level=error'];
const HLG = [
  '-pix_fmt',
  'yuv420p10le',
  '-color_trc',
  'arib-std-b67',
  '-colorspace',
  'bt2020nc',
  '-color_primaries',
  'bt2020',
];
const mp4 = (seconds: number, size: string, codec: string[], real?: string): Recipe => ({
  extension: '.mp4',
  seconds,
  size,
  codec,
  real,
});

const RECIPES = {
  h264: mp4(3, HD, h264(30)),
  hevc: mp4(2, HD, hevc),
  h264Uhd: mp4(1, UHD, h264(30)),
  hevcUhd: mp4(1, UHD, hevc),
  hlg: mp4(2, HD, [...hevc, ...HLG], 'formats/android_hevc_hlg10.mp4'),
  halfSecond: mp4(3, HD, h264(15), 'content/mountain_lake.mov'),
  livePhoto: mp4(2, '480:640', h264(30), 'formats/iphone13pro_livephoto.MOV'),
  avchd: {
    ...mp4(3, HD, [...h264(15), '-flags', '+ildct'], 'formats/sony_a7m3_avchd_1080i50.mts'),
    extension: '.m2ts',
  },
  allIntra: mp4(2, HD, [...h264(1), '-b:v', '100M']),
  prores: { ...mp4(2, HD, ['-c:v', 'prores_aw', '-profile:v', '2']), extension: '.mov' },
  mjpeg: { ...mp4(3, '640:480', ['-c:v', 'mjpeg', '-q:v', '3'], 'formats/canon_mjpeg.AVI'), extension: '.avi' },
  dv: {
    ...mp4(3, '720:480', ['-c:v', 'dvvideo', '-pix_fmt', 'yuv411p', '-aspect', '4:3', '-r', '30000/1001']),
    extension: '.avi',
  },
  sparse: mp4(10, HD, [...h264(300), '-sc_threshold', '0']),
} satisfies Record<string, Recipe>;

/** In the order that they are run: the headline, and then the two that are hardest for the FFmpeg program. */
export const ROWS = {
  familyDrive: [
    { recipe: RECIPES.h264, seconds: 30, count: 12 },
    { recipe: RECIPES.hevc, seconds: 20, count: 12 },
    { recipe: RECIPES.hlg, seconds: 30, count: 6 },
    { recipe: RECIPES.hevcUhd, seconds: 20, count: 4 },
    { recipe: RECIPES.halfSecond, seconds: 18, count: 6 },
    { recipe: RECIPES.livePhoto, seconds: 1.9, count: 24 },
    { recipe: RECIPES.avchd, seconds: 120 },
    { recipe: RECIPES.mjpeg, seconds: 80 },
    { recipe: RECIPES.dv, seconds: 240 },
  ],
  thousandClips: [{ recipe: RECIPES.h264, seconds: 3, count: 1000 }],
  allIntra: [{ recipe: RECIPES.allIntra, seconds: 720 }],
  phone1080p: [{ recipe: RECIPES.h264, seconds: 1200 }],
  hevc1080p: [{ recipe: RECIPES.hevc, seconds: 1200 }],
  h2644k: [{ recipe: RECIPES.h264Uhd, seconds: 600 }],
  hevc4k: [{ recipe: RECIPES.hevcUhd, seconds: 600 }],
  hdr: [{ recipe: RECIPES.hlg, seconds: 1200 }],
  halfSecondKeyframes: [{ recipe: RECIPES.halfSecond, seconds: 1200 }],
  avchd: [{ recipe: RECIPES.avchd, seconds: 960 }],
  prores: [{ recipe: RECIPES.prores, seconds: 960 }],
  mjpeg: [{ recipe: RECIPES.mjpeg, seconds: 1440 }],
  dv: [{ recipe: RECIPES.dv, seconds: 1440 }],
  sparseKeyframes: [{ recipe: RECIPES.sparse, seconds: 480 }],
} satisfies Record<string, Part[]>;

/** Rows that the table does not show. */
export const OTHER_ROWS = {
  heavyKeyframes: [{ recipe: mp4(3, HD, [...h264(30), '-b:v', '16M']), seconds: 240 }],
  twoMinutes: [{ recipe: RECIPES.h264, seconds: 120 }],
  twentyMinutes: [{ recipe: RECIPES.h264, seconds: 1200 }],
  hundredClips: [{ recipe: RECIPES.h264, seconds: 3, count: 100 }],
  /** A still, noisy scene. For two seconds of each minute a small thing is in it. */
  stillCamera: [
    {
      recipe: {
        ...mp4(60, '1280:720', [...h264(30), '-preset', 'veryfast', '-b:v', '2M']),
        source:
          "smptehdbars=s=1280x720:r=15,noise=alls=10:allf=t,drawbox=600:600:24:24:red:fill:enable='between(t,31.3,33.3)'",
      },
      seconds: 600,
    },
  ],
  /** Enough to load the model in every worker, and no more. */
  nothing: [{ recipe: mp4(2, '64:48', h264(30)), seconds: 0.1, count: 16 }],
} satisfies Record<string, Part[]>;
