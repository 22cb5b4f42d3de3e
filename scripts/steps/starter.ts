// Writes the starter model as an ordinary model folder.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { MANIFEST_FILE } from '../../models/manifest.ts';
import { HUMAN_PACKAGE } from '../../models/onnx/tfjs-model.ts';
import { MANIFEST, textTower, visionTower } from '../../models/starter/towers.ts';
import { wordTable } from '../../models/starter/vocabulary.ts';
import { writeBuilt } from '../files.ts';

export async function build(): Promise<void> {
  await writeBuilt('starter-model', {
    'vision_model.onnx': await visionTower(),
    'text_model.onnx': textTower(),
    'words.json': JSON.stringify(wordTable()),
    LICENSE: await readFile(join(HUMAN_PACKAGE, 'LICENSE')),
    [MANIFEST_FILE]: JSON.stringify(MANIFEST, null, 2),
  });
}
