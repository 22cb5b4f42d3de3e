// `npm run package` packages the app for this system, and `npm run installers` also wraps it. Forge needs Node 22.13.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packageRoot } from '../core/base/package-paths.ts';
import { installerConfig } from './installers.ts';

const { values } = parseArgs({
  options: { installers: { type: 'boolean' }, out: { type: 'string', default: join(packageRoot, 'out') } },
});

if (Number(process.versions.node.split('.')[0]) < 22) {
  console.error(
    'Packaging needs Node 22.13 or later. Without installing one, run: npx --package node@24 -- npm run package',
  );
  process.exit(1);
}

const { api } = await import('@electron-forge/core');
const [{ packagedPath } = { packagedPath: '' }] = await api.package({ dir: packageRoot, outDir: values.out });
console.log(packagedPath);

if (values.installers) {
  const { build } = await import('electron-builder');
  const prepackaged = process.platform === 'darwin' ? join(packagedPath, 'Reelseek.app') : packagedPath;
  console.log(
    (
      await build({ projectDir: packageRoot, prepackaged, config: installerConfig(process.env), publish: 'never' })
    ).join('\n'),
  );
}
