// Describes the loopback host from the contract.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../../core/base/atomic-file.ts';
import { builtPath, packageRoot } from '../../core/base/package-paths.ts';
import { FAILED, pathsOf } from '../openapi/paths.ts';
import { contractSchemas } from '../openapi/schemas.ts';

const SERVER = {
  url: 'http://127.0.0.1:{port}/{token}',
  description: 'The address that `reelseek serve` prints. Whoever has its token can do all that the app can.',
  variables: { port: { default: '0' }, token: { default: 'token' } },
};

export async function build(): Promise<void> {
  const manifest = await readFile(join(packageRoot, 'package.json'), 'utf8');
  const { version, description, license } = JSON.parse(manifest) as Record<string, string>;
  const { named, results } = await contractSchemas();
  const document = {
    openapi: '3.1.0',
    info: { title: 'Reelseek', version, description, license: { name: license, identifier: license } },
    servers: [SERVER],
    paths: pathsOf(results),
    components: { schemas: { ...named, Failed: FAILED } },
  };
  await writeFileAtomically(builtPath('openapi.json'), JSON.stringify(document));
}
