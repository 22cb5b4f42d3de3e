// Draws the evaluation as SVG files, with a panel for each stream.
import * as Plot from '@observablehq/plot';
import { extent } from 'd3-array';
import { parseHTML } from 'linkedom';
import { widthOn } from '../../core/index/theory/surface.ts';
import type { Evaluation, Point } from './experiments.ts';

const PANEL = { width: 330, height: 250, marginLeft: 50, marginRight: 22, marginTop: 26, marginBottom: 36 };
/** The room above a panel for its title, and below it for the legend. */
const BAND = 26;
const COLOURS = {
  Reelseek: '#d9480f',
  'Our plain HNSW': '#f0a35e',
  hnswlib: '#1d74c9',
  'USearch int8': '#2b9a66',
  Faiss: '#7a4fd6',
};
const color = { domain: Object.keys(COLOURS), range: Object.values(COLOURS) };
const throughput = { label: 'Inserts a second', tickFormat: '~s', grid: true };

function legend(entries: Record<string, string>): string {
  return Object.entries(entries)
    .map(
      ([name, fill], at) =>
        `<circle cx="${56 + 130 * at}" cy="${PANEL.height + BAND + 12}" r="4" fill="${fill}"/><text x="${66 + 130 * at}" y="${PANEL.height + BAND + 16}">${name}</text>`,
    )
    .join('');
}

function panels(
  evaluations: readonly Evaluation[],
  optionsFor: (evaluation: Evaluation) => Plot.PlotOptions,
  key: Record<string, string> = {},
): string {
  const { document } = parseHTML('<html></html>');
  const drawn = evaluations.map((evaluation, at) => {
    const title = `<text x="8" y="-8" font-weight="600">${evaluation.stream}, ${evaluation.frames.toLocaleString('en')} frames</text>`;
    return `<g transform="translate(${at * PANEL.width} ${BAND})">${Plot.plot({ document, ...PANEL, ...optionsFor(evaluation) }).outerHTML}${title}</g>`;
  });
  const size = `viewBox="0 0 ${evaluations.length * PANEL.width} ${PANEL.height + 2 * BAND}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" color="#222"><rect width="100%" height="100%" fill="#fff"/>${drawn.join('')}${legend(key)}</svg>\n`;
}

function sweepPlot(points: Point[], label: string): Plot.PlotOptions {
  const at = { x: 'x', y: 'insertsPerSecond' };
  const recalls = Plot.text(points, { ...at, text: ({ recall }: Point) => recall.toFixed(3), dy: -10 });
  return {
    x: { label: `${label} (labels: recall@10)`, type: 'point' },
    y: { ...throughput, zero: true, insetTop: 16 },
    marks: [Plot.line(points, { ...at, stroke: COLOURS.Reelseek, marker: true }), recalls],
  };
}

export function plotsOf(evaluations: readonly Evaluation[]): Record<string, string> {
  const parts = { Insertion: COLOURS.hnswlib, Queries: COLOURS.Reelseek };
  const speeds = extent(evaluations.flatMap(({ frontier }) => frontier.map((point) => point.insertsPerSecond)));
  return {
    frontier: panels(
      evaluations,
      ({ frontier }) => ({
        color,
        x: { label: 'Recall@10', ticks: 5, inset: 6 },
        y: { ...throughput, type: 'log', ticks: 6, domain: speeds },
        marks: [
          Plot.ruleX([0.95], { strokeDasharray: '3 3' }),
          Plot.line(frontier, { x: 'recall', y: 'insertsPerSecond', stroke: 'series', marker: true }),
        ],
      }),
      COLOURS,
    ),
    time: panels(
      evaluations,
      ({ frontier }) => {
        const runs = frontier.filter(({ series, x }) => x === (series === 'Reelseek' ? 48 : 200));
        const bars = runs.flatMap(({ series, insertSeconds, querySeconds }) => [
          { series, part: 'Insertion', seconds: insertSeconds },
          { series, part: 'Queries', seconds: querySeconds },
        ]);
        return {
          marginLeft: 100,
          color: { domain: Object.keys(parts), range: Object.values(parts) },
          x: { label: 'Seconds', grid: true },
          y: { label: null, domain: runs.map(({ series }) => series) },
          marks: [Plot.barX(bars, { x: 'seconds', y: 'series', fill: 'part' })],
        };
      },
      parts,
    ),
    'sweep-efr': panels(evaluations, ({ sweeps }) => sweepPlot(sweeps.efR, 'efR')),
    'sweep-t': panels(evaluations, ({ sweeps }) => sweepPlot(sweeps.T, 'T')),
    grid: panels(evaluations, ({ grid: { points, surface } }) => {
      const pairs = points.map(({ balance, threshold, width }) => [
        width,
        surface ? widthOn(surface, balance, threshold) : NaN,
      ]);
      const domain = [8, 34];
      return {
        x: { label: `Measured mean width (R² ${surface?.rSquared.toFixed(3)})`, domain },
        y: { label: 'Fitted', domain, grid: true },
        marks: [
          Plot.line(
            domain.map((end) => [end, end]),
            { strokeDasharray: '3 3', strokeWidth: 1 },
          ),
          Plot.dot(pairs, { fill: COLOURS.Reelseek }),
        ],
      };
    }),
  };
}
