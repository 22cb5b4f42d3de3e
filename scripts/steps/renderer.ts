import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { build as bundle } from 'vite';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';

export async function build(): Promise<void> {
  // A test runner or a shell may have set another, and React would then be built for development.
  process.env.NODE_ENV = 'production';
  await bundle({
    configFile: false,
    root: join(packageRoot, 'renderer'),
    // The page is served under a path that holds the token.
    base: './',
    plugins: [react()],
    logLevel: 'error',
    // The content security policy allows no inline fonts.
    build: {
      outDir: builtPath('renderer'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      license: { fileName: 'licences.md' },
    },
  });
}
