// Runs before every test file: seeds the property tests, and keeps tests away from the user's data and the network.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: Number(process.env.REELSEEK_TEST_SEED ?? 20_240_229) });

const home = mkdtempSync(join(tmpdir(), 'reelseek-home-'));
process.env.REELSEEK_HOME = home;
process.env.HF_HOME = join(home, 'hub-cache');
delete process.env.HF_HUB_CACHE;
// Not a URL, so a download that a test has not pointed at its own mock hub fails before any connection is made.
process.env.HF_ENDPOINT = 'no-hub-in-tests';
// Every Node that a test starts would first read all these certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

afterAll(() => rmSync(home, { recursive: true, force: true }));
