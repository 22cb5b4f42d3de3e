import { XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { evaluate } from '../../bench/paper/experiments.ts';
import { plotsOf } from '../../bench/paper/plots.ts';
import { tablesOf } from '../../bench/paper/tables.ts';
import { workloadOf } from '../../bench/protocol.ts';
import { denseStream } from '../../bench/streams/dense.ts';

test('the paper’s evaluation runs on a small stream, and gives whole tables and well-formed plots', async () => {
  const keyframes = {
    dimension: 64,
    count: 20,
    values: Float32Array.from({ length: 1280 }, (_, at) => Math.sin(at ** 2) / 6),
  };
  const evaluation = await evaluate(workloadOf('Made', denseStream(keyframes, 800)), new Map());
  expect(evaluation.openPoints['The default preset'].recall).toBeGreaterThan(0.9);
  expect(tablesOf([evaluation])).not.toMatch(/NaN|undefined/);
  const plots = Object.values(plotsOf([evaluation])).map((svg) => XmlDocument.fromString(svg));
  expect(plots.map((plot) => plot.root.name)).toEqual(Array(5).fill('svg'));
});
