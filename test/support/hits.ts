/** Every hit of a track, best first. */
export async function allHits(track, database, words, videoIds?) {
  const { ceilings, hitsIn } = await track.find(database, { words, videoIds });
  const hits = await Promise.all(Array.from(ceilings.keys(), hitsIn));
  return hits.flat().sort((a, b) => b.score - a.score || a.videoId - b.videoId || a.start - b.start);
}
