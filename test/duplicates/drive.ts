// A drive with one recording in four files, and other clips of the same length from the same fixed camera.
import { copyFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { APPLE_DATE, LISBON } from '../facts/read.ts';
import { ffmpeg } from '../support/footage.ts';

export const ORIGINAL = 'Phone/IMG_0001.mov';
export const IDENTICAL = 'Spare/IMG_0001.mov';
export const CLOUD = 'Cloud/IMG_0001.mp4';
export const MESSENGER = 'WhatsApp/VID-20240102-WA0001.mp4';

function made(path, args) {
  mkdirSync(dirname(path), { recursive: true });
  ffmpeg([...args, '-pix_fmt', 'yuv420p', '-preset', 'veryfast', path]);
}

/** A red room with a door, through which something white passes at the height `y`. It enters after `delay` seconds. */
export function fixedCamera(path, { y = 20, delay = 0.5, seconds = 3, output = [] } = {}) {
  const room = `color=red:s=320x180:r=30:d=${seconds},drawbox=x=200:y=30:w=70:h=150:c=black:t=fill`;
  const graph = `${room}[room];color=white:s=40x40:r=30[thing];[room][thing]overlay=x='100*(t-${delay})-40':y=${y}:shortest=1`;
  made(path, ['-filter_complex', graph, ...output]);
}

export function copyOf(source, path, filter) {
  made(path, ['-i', source, '-vf', filter, '-map_metadata', '-1', '-crf', '28']);
}

export function driveWithCopies(footage) {
  const at = (name) => join(footage, name);
  const tags = ['-metadata', `${APPLE_DATE}=2023-07-14T10:00:00+0100`, '-metadata', `location=${LISBON}`];
  fixedCamera(at(ORIGINAL), { output: ['-movflags', 'use_metadata_tags', ...tags] });
  mkdirSync(dirname(at(IDENTICAL)));
  copyFileSync(at(ORIGINAL), at(IDENTICAL));
  copyOf(at(ORIGINAL), at(CLOUD), 'scale=256:144,transpose=clock');
  copyOf(at(ORIGINAL), at(MESSENGER), 'scale=160:90,fps=12');
  fixedCamera(at('Camera/lower.mp4'), { y: 100 });
  fixedCamera(at('Camera/empty.mp4'), { delay: 9 });
  fixedCamera(at('Camera/empty-again.mp4'), { delay: 9, output: ['-crf', '20'] });
  return footage;
}
