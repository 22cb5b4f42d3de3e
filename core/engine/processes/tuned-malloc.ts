const TUNABLES = [
  // Loading a model touches much fresh memory, and in huge pages that takes less than half as long.
  'glibc.malloc.hugetlb=1',
  // Left alone, glibc raises these two as it goes, and keeps what decoders and checks of the model have freed.
  `glibc.malloc.mmap_threshold=${2 ** 20}`,
  `glibc.malloc.trim_threshold=${8 * 2 ** 20}`,
];

/** The environment for a process that loads a picture model. Systems without glibc ignore it, and the user's own wins. */
export function withTunedMalloc(): NodeJS.ProcessEnv {
  return { GLIBC_TUNABLES: TUNABLES.join(':'), ...process.env };
}
