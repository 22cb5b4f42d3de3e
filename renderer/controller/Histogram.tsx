import type { ReactElement } from 'react';
import uPlot from 'uplot';
import type { ControllerState } from '../../core/engine/contract/controller.ts';
import { axis, Chart, drawRule, type Palette } from './Chart.tsx';

function options(colour: Palette): Omit<uPlot.Options, 'width' | 'height'> {
  return {
    padding: [16, 10, 0, 0],
    scales: {
      x: { time: false, range: (_, first, last) => [0, first + last] },
      y: { range: (_, __, top) => [0, 1.05 * (top || 1)] },
    },
    axes: [
      axis(colour, { size: 22, grid: { show: false } }),
      axis(colour, {
        space: 28,
        size: 38,
        values: (_, splits) => splits.map((share) => `${Math.round(100 * share)}%`),
      }),
    ],
    series: [
      {},
      { fill: colour('faint'), width: 0, paths: uPlot.paths.bars!({ size: [0.85] }), points: { show: false } },
      { stroke: colour('accent'), width: 2, points: { show: false } },
    ],
  };
}

export function Histogram({ state: { histogram, tail, settings } }: { state: ControllerState }): ReactElement {
  const { binWidth, counts, fitted } = histogram;
  const total = counts.reduce((sum, count) => sum + count, 0) || 1;
  const fit = tail
    ? `The curve is the paper’s Erlang model: θ = ${tail.scale.toFixed(2)}, with ${Math.round(100 * tail.zeroMass)}% repeats.`
    : '';
  return (
    <Chart
      title="How the ratio is spread"
      explanation={`The last bar holds all higher ratios. ${fit}`}
      height={125}
      options={options}
      data={[
        counts.map((_, bin) => (bin + 0.5) * binWidth),
        counts.map((count) => count / total),
        counts.map((_, bin) => (fitted ? fitted[bin]! / total : null)),
      ]}
      draw={(plot, colour) => {
        const end = counts.length * binWidth;
        if (settings.escalationThreshold <= end)
          drawRule(plot, 'x', settings.escalationThreshold, 'T', colour('escalate'));
        if (settings.fallbackRatio <= end) drawRule(plot, 'x', settings.fallbackRatio, 'R', colour('fallback'));
      }}
    />
  );
}
