// `npm run package` packages the app for this system, and `npm run installers` also wraps it. Forge needs Node 22.13.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packageRoot } from '../core/base/package-paths.ts';
import { installerConfig, LINUX_COMMAND, LINUX_ICON } from './installers.ts';
import { openToEveryone } from './permissions.ts';

const { values } = parseArgs({
  options: {
    installers: { type: 'boolean' },
    // One kind of Linux installer, such as deb.
    only: { type: 'string' },
    out: { type: 'string', default: join(packageRoot, 'out') },
  },
});

if (Number(process.versions.node.split('.')[0]) < 22) {
  console.error(
    'Packaging needs Node 22.13 or later. Without installing one, run: npx --package node@24 -- npm run package',
  );
  process.exit(1);
}

// Whatever is written from here on ends up on other people's computers.
process.umask(0o022);

const { api, utils } = await import('@electron-forge/core');
const { forgeConfig } = await import('./forge.ts');
utils.registerForgeConfigForDirectory(packageRoot, forgeConfig);
const [{ packagedPath } = { packagedPath: '' }] = await api.package({ dir: packageRoot, outDir: values.out });
console.log(packagedPath);

if (values.installers) {
  const { build } = await import('electron-builder');
  await Promise.all([LINUX_COMMAND, LINUX_ICON].map(openToEveryone));
  const installers = await build({
    projectDir: packageRoot,
    prepackaged: process.platform === 'darwin' ? join(packagedPath, 'Reelseek.app') : packagedPath,
    config: installerConfig(process.env, values.out),
    publish: 'never',
    ...(values.only && { linux: [values.only] }),
  });
  console.log(installers.join('\n'));
}
