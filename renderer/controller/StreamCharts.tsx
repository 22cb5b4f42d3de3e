// Three charts over the same run of insertions: the ratio, the beam, and the threads.
import type { ReactElement } from 'react';
import uPlot from 'uplot';
import type { ControllerSettings } from '../../core/engine/contract/controller.ts';
import { ACTION_NAMES, ACTIONS } from './actions.ts';
import { axis, Chart, drawRule, type Palette } from './Chart.tsx';
import { isWarmStart, type TracedInsertion } from './trace.ts';

type Options = Omit<uPlot.Options, 'width' | 'height'>;

interface Props {
  insertions: readonly TracedInsertion[];
  settings: ControllerSettings;
  threads: number;
  pointed: number | null;
  onPoint: (index: number | null) => void;
}

const GLYPHS = Object.fromEntries(ACTION_NAMES.map((name) => [name, new Path2D(ACTIONS[name].glyph)]));
const FEWEST_SHOWN = 40;

/** The second series is never drawn. It holds the top of the scale. */
function frame(colour: Palette, series: uPlot.Series, y: uPlot.Axis = {}): Options {
  return {
    padding: [10, 54, 8, 0],
    scales: {
      x: { time: false, range: (_, __, last) => [-1, Math.max(FEWEST_SHOWN, last) + 1] },
      y: { range: (plot) => [0, plot.data[2]?.[0] ?? 1] },
    },
    axes: [{ show: false }, axis(colour, { space: 24, ...y })],
    series: [{}, { points: { show: false }, ...series }, { show: false }],
  };
}

const ratioOptions = (colour: Palette): Options => frame(colour, { stroke: colour('faint'), width: 1 });
const widthOptions = (colour: Palette): Options =>
  frame(colour, {
    stroke: colour('contract'),
    fill: `${colour('contract')}22`,
    width: 1.5,
    spanGaps: true,
    paths: uPlot.paths.stepped!({ align: 1 }),
  });
const laneOptions = (colour: Palette): Options =>
  frame(
    colour,
    { show: false },
    {
      grid: { show: false },
      splits: (_, __, ___, lanes) => Array.from({ length: lanes }, (_unused, lane) => lane + 0.5),
      values: (_, splits) => splits.map((split) => `#${splits.length - split + 0.5}`),
    },
  );

export function StreamCharts({ insertions, settings, threads, pointed, onPoint }: Props): ReactElement {
  const { fallbackRatio, escalationThreshold, minWidth, maxWidth } = settings;
  const ratioTop = Math.max(3, 1.4 * Math.min(fallbackRatio, 8));
  const widthTop = 1.1 * Math.max(maxWidth, ...insertions.map(({ width }) => width));
  const lanes = Math.max(threads, ...insertions.map(({ thread }) => thread + 1));
  // A ratio that is off the scale, or that had nothing to be measured against, sits at the top.
  const ratioOf = ({ ratio }: TracedInsertion): number => Math.min(ratioTop, ratio ?? Infinity);
  const dataOf = (value: (insertion: TracedInsertion) => number | null, top: number): uPlot.AlignedData => [
    [...insertions.keys()],
    insertions.map(value),
    insertions.map(() => top),
  ];

  function drawMarks(plot: uPlot, colour: Palette, value: (insertion: TracedInsertion) => number): void {
    const { ctx, bbox } = plot;
    const size = uPlot.pxRatio * Math.min(0.9, Math.max(0.6, bbox.width / uPlot.pxRatio / insertions.length / 7));
    insertions.forEach((insertion, index) => {
      const [x, y] = [plot.valToPos(index, 'x', true), value(insertion)];
      ctx.save();
      ctx.fillStyle = colour(index === pointed ? 'text' : 'faint');
      if (index === pointed || insertion.afterGap || insertion.retuned)
        ctx.fillRect(x, bbox.top, uPlot.pxRatio, bbox.height);
      ctx.translate(x, plot.valToPos(y, 'y', true));
      ctx.scale(index === pointed ? 2 * size : size, index === pointed ? 2 * size : size);
      ctx.fillStyle = colour(insertion.action);
      ctx.strokeStyle = ctx.fillStyle;
      ctx.lineWidth = 1.3;
      ctx.setLineDash([]);
      ctx[insertion.followed ? 'stroke' : 'fill'](GLYPHS[insertion.action]!);
      ctx.restore();
    });
  }

  return (
    <>
      <Chart
        title="Proximity ratio"
        explanation="How far each frame moved from the one before, compared with how close that one’s neighbours were. Under T the search narrows, over T it widens, and over R it starts afresh."
        height={270}
        options={ratioOptions}
        data={dataOf((insertion) => (insertion.action === 'cut' ? null : ratioOf(insertion)), ratioTop)}
        onPoint={onPoint}
        draw={(plot, colour) => {
          if (escalationThreshold <= ratioTop)
            drawRule(plot, 'y', escalationThreshold, `T ${escalationThreshold}`, colour('escalate'));
          if (fallbackRatio <= ratioTop) drawRule(plot, 'y', fallbackRatio, `R ${fallbackRatio}`, colour('fallback'));
          drawMarks(plot, colour, ratioOf);
        }}
      />
      <Chart
        title="Beam width"
        explanation="The line is the width that the controller allows. Each mark is the candidates that an insertion kept in play: the fewer, the less work. Hollow ones followed the frame before, and those at 0 needed no search."
        height={190}
        options={widthOptions}
        data={dataOf((insertion) => (isWarmStart(insertion) ? insertion.width : null), widthTop)}
        onPoint={onPoint}
        draw={(plot, colour) => {
          drawRule(plot, 'y', minWidth, `min ${minWidth}`, colour('muted'));
          drawRule(plot, 'y', maxWidth, `max ${maxWidth}`, colour('muted'));
          drawMarks(plot, colour, ({ beam }) => beam);
        }}
      />
      <Chart
        title="Threads"
        explanation="Each batch is cut into segments, and each thread takes the next one that is free."
        height={18 + 22 * lanes}
        options={laneOptions}
        data={dataOf(() => null, lanes)}
        onPoint={onPoint}
        draw={(plot, colour) => drawMarks(plot, colour, ({ thread }) => lanes - thread - 0.5)}
      />
    </>
  );
}
