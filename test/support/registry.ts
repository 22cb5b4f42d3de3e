// A package registry on loopback that offers what the lockfile names. It holds no tarballs: npm has them in its cache,
// from installing the checkout, and finds them there by their hashes.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';

const { packages } = JSON.parse(readFileSync(join(packageRoot, 'package-lock.json'), 'utf8'));

function versionsOf(name, address) {
  const locked = Object.entries(packages).filter(
    ([path, entry]) => entry.integrity && (entry.name ?? path.split('node_modules/').at(-1)) === name,
  );
  return locked.map(([, { integrity, dev: _dev, optional: _optional, inBundle: _inBundle, ...manifest }]) => {
    const tarball = `${address}/${name}/-/${name.split('/').at(-1)}-${manifest.version}.tgz`;
    return [manifest.version, { ...manifest, name, dist: { integrity, tarball } }];
  });
}

/** Returns its address. It stops when the test ends. */
export async function startRegistry() {
  const server = createServer(({ url, headers }, response) => {
    const name = decodeURIComponent(url.slice(1));
    const versions = versionsOf(name, `http://${headers.host}`);
    response.writeHead(versions.length > 0 ? 200 : 404, { 'Cache-Control': 'no-store' });
    response.end(JSON.stringify({ name, versions: Object.fromEntries(versions) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
