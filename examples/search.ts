// Indexes a folder and prints the moments that match some words: `search.ts LIBRARY FOLDER WORDS`.
import { type Moment, openEngine } from 'reelseek';

const [library, folder = '.', text = 'a dog'] = process.argv.slice(2);
const engine = await openEngine({ library });
try {
  await engine.api.index({ paths: [folder] });
  const moments: Moment[] = (await engine.api.search({ text, limit: 5 })).moments;
  for (const { path, start, end } of moments) console.log(`${path} ${start}-${end}`);
} finally {
  await engine.close();
}
