// A package registry on loopback that offers what the lockfile names, and Moonshine. The tarballs come from npm's
// cache, where installing the checkout left them.
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';
import { MOONSHINE_PACKAGE } from '../../scripts/moonshine-package.ts';

const { packages } = JSON.parse(readFileSync(join(packageRoot, 'package-lock.json'), 'utf8'));
const cache = execSync('npm config get cache --silent', { encoding: 'utf8' }).trim();

function versionsOf(name, address) {
  const locked = Object.entries({ ...packages, moonshine: MOONSHINE_PACKAGE }).filter(
    ([path, entry]) => entry.integrity && (entry.name ?? path.split('node_modules/').at(-1)) === name,
  );
  return locked.map(([, { integrity, dev: _dev, optional: _optional, inBundle: _inBundle, ...manifest }]) => {
    const hash = Buffer.from(integrity.replace('sha512-', ''), 'base64').toString('hex');
    return [manifest.version, { ...manifest, name, dist: { integrity, tarball: `${address}/-/${hash}.tgz` } }];
  });
}

function answer({ url, headers }, response) {
  response.setHeader('Cache-Control', 'no-store');
  const hashParts = /^\/-\/(\w\w)(\w\w)(\w+)\.tgz$/.exec(url)?.slice(1);
  const tarball = hashParts && join(cache, '_cacache', 'content-v2', 'sha512', ...hashParts);
  const name = decodeURIComponent(url.slice(1));
  const versions = versionsOf(name, `http://${headers.host}`);
  if (tarball && existsSync(tarball)) createReadStream(tarball).pipe(response);
  else if (versions.length > 0) response.end(JSON.stringify({ name, versions: Object.fromEntries(versions) }));
  else response.writeHead(404).end();
}

/** Returns its address. It stops when the test ends. */
export async function startRegistry() {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
