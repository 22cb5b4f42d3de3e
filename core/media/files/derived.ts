// The proxies, renders and previews that cameras, photo libraries and editors keep of a video, and where its original is.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, parse, sep } from 'node:path';

interface Rule {
  /** Matched against the copy's path, written with `/`. */
  copy: RegExp;
  /** The original's folder from the copy's, and its name without the extension. `$1` is a part of the match. */
  folder: string;
  names: string[];
  what: string;
}

const CAMERA = 'a camera’s proxy';
const EDITOR = 'an editor’s proxy';

const RULES: Rule[] = [
  // GoPro and DJI
  { copy: /\/GL(\w{6})\.lrv$/i, folder: '.', names: ['GX$1', 'GH$1', 'GS$1'], what: CAMERA },
  { copy: /\/([^/]+)\.lr[vf]$/i, folder: '.', names: ['$1'], what: CAMERA },
  // Insta360
  { copy: /\/((?:PRO_)?)LRV(_\d+_\d+)_\d\d(_\d+)\.\w+$/i, folder: '.', names: ['$1VID$2_00$3'], what: CAMERA },
  // Sony, and Panasonic's P2
  { copy: /\/SUB\/([^/]+)S\d\d\.\w+$/i, folder: '../CLIP', names: ['$1'], what: CAMERA },
  { copy: /\/CONTENTS\/PROXY\/([^/]+)\.\w+$/i, folder: '../VIDEO', names: ['$1'], what: CAMERA },
  // Apple's Photos, where a Live Photo's video ends in _3
  {
    copy: /\.photoslibrary\/resources\/(?:derivatives|renders)\/(\w+)\/([^/_.]+)[^/]*$/i,
    folder: '../../../originals/$1',
    names: ['$2', '$2_3'],
    what: 'a photo library’s own copy',
  },
  // Final Cut and iMovie
  { copy: /\/Transcoded Media\/[^/]+\/([^/]+)\.\w+$/i, folder: '../../Original Media', names: ['$1'], what: EDITOR },
  {
    copy: /\/Final Cut (?:Proxy|Optimized) Media\/([^/]+)\/([^/]+)\.\w+$/i,
    folder: '../../Final Cut Original Media/$1',
    names: ['$2'],
    what: EDITOR,
  },
  // Premiere, Resolve, and Blackmagic's and Canon's cameras
  { copy: /\/Prox(?:y|ies|y Media)\/([^/]+?)(?:_Proxy)?\.\w+$/i, folder: '..', names: ['$1'], what: EDITOR },
  { copy: /\/([^/]+)[_-]Proxy\.\w+$/i, folder: '.', names: ['$1'], what: EDITOR },
];
/** Every rule's path has one of these, and most paths have none. */
const MAY_BE_DERIVED = /lr[vf]|prox|sub|transcoded|optimized|photoslibrary/i;
/** Formats that FFmpeg cannot decode are left out, since their proxy is all that can be indexed. */
const ORIGINAL = /\.(mp4|mov|m4v|mxf|mts|m2ts|avi|mkv|mpg|dv|3gp|360|insv)$/i;

/** A folder's names by their stem in lower case. Each folder is listed once, however many files ask for it. */
export function newListings(): (folder: string) => Promise<Map<string, string[]>> {
  const listings = new Map<string, Promise<Map<string, string[]>>>();
  const list = async (folder: string): Promise<Map<string, string[]>> => {
    const stems = new Map<string, string[]>();
    for (const name of await readdir(folder).catch(() => [])) {
      const stem = parse(name).name.normalize().toLowerCase();
      stems.set(stem, [...(stems.get(stem) ?? []), name]);
    }
    return stems;
  };
  return (folder) => {
    if (!listings.has(folder)) listings.set(folder, list(folder));
    return listings.get(folder)!;
  };
}

type Listings = ReturnType<typeof newListings>;

/** The files of these stems in a folder, whatever the case of its name or theirs. */
async function filesAt(from: string, folder: string, stems: string[], listings: Listings): Promise<string[]> {
  const named = async (current: string, stem: string): Promise<string[]> =>
    ((await listings(current)).get(stem.normalize().toLowerCase()) ?? []).map((name) => join(current, name));
  let current: string | undefined = from;
  for (const step of folder.split('/')) {
    current = step.startsWith('.') ? join(current, step) : (await named(current, parse(step).name))[0];
    if (!current) return [];
  }
  return (await Promise.all(stems.map((stem) => named(current, stem)))).flat();
}

export function mayBeDerived(path: string): boolean {
  return MAY_BE_DERIVED.test(path);
}

/** The files that this one looks like a derived copy of. */
export async function originalsOf(path: string, listings: Listings): Promise<{ path: string; what: string }[]> {
  const originals: { path: string; what: string }[] = [];
  for (const { copy, folder, names, what } of RULES) {
    const match = copy.exec(path.replaceAll(sep, '/'));
    if (!match) continue;
    const filled = (template: string): string => template.replace(/\$(\d)/g, (_, part: string) => match[Number(part)]!);
    for (const other of await filesAt(dirname(path), filled(folder), names.map(filled), listings))
      if (other !== path && ORIGINAL.test(other)) originals.push({ path: other, what });
  }
  return originals;
}

/** The proxies that the camera wrote with a video. Whether one lines up with it is for the caller to check. */
export async function proxiesOf(path: string, listings = newListings()): Promise<string[]> {
  const [folder, stem] = [dirname(path), parse(path).name];
  const beside = await filesAt(folder, '.', [stem, stem.replace(/^G[XH](?=\w{6}$)/i, 'GL')], listings);
  const inSub = /^clip$/i.test(basename(folder)) ? await filesAt(folder, '../SUB', [`${stem}S03`], listings) : [];
  const proxies = [
    ...beside.filter((other) => /\.lr[vf]$/i.test(other)),
    ...inSub.filter((other) => ORIGINAL.test(other)),
  ];
  return [...new Set(proxies)].filter((other) => other !== path);
}
