// Real footage and CLIP vectors are other people's files, so they live beside the checkout and may be absent.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { packageRoot } from '../../core/base/package-paths.ts';

const root = process.env.REELSEEK_TEST_DATA ?? join(packageRoot, '..', 'shared', 'data');

const hasSharedData = existsSync(root);

export const sharedData = (...segments) => join(root, ...segments);

/** A test on the real data. Without the data it is reported as skipped, with the reason. */
export function dataTest(name, run, timeout?) {
  // oxlint-disable-next-line vitest/expect-expect -- the assertions are in `run`
  test(
    name,
    (context) => {
      context.skip(!hasSharedData, 'needs the real footage and vectors in ../shared/data');
      return run(context);
    },
    timeout,
  );
}
