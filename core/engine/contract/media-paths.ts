/** Pictures and video are served by id, at these paths under the bridge's `mediaBase`. */
export const mediaPaths = {
  /** A JPEG of the indexed frame that is showing at `time`. */
  thumbnail: (videoId: number, time: number): string => `/thumbnail/${videoId}?t=${time}`,
  /** The closest JPEG that is already stored: quick enough to scrub through. */
  preview: (videoId: number, time: number): string => `/preview/${videoId}?t=${time}`,

  /** The file itself, with byte ranges. */
  video: (videoId: number): string => `/video/${videoId}`,
  /** A live fragmented MP4 whose time 0 is `start`. `sound` is the `stream` of one of `listSoundTracks`. */
  transcode: (videoId: number, start: number, sound?: number): string =>
    `/transcode/${videoId}?t=${start}${sound === undefined ? '' : `&sound=${sound}`}`,
  /** The file that the export with this ticket has written, if it wrote just one. */
  exported: (ticket: string): string => `/exported?ticket=${encodeURIComponent(ticket)}`,
};
