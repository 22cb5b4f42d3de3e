import 'uplot/dist/uPlot.min.css';
import { type ReactElement, useEffect, useEffectEvent, useRef, useSyncExternalStore } from 'react';
import uPlot from 'uplot';

/** Reads a colour of the current theme by its CSS name. */
export type Palette = (name: string) => string;

interface Props {
  title: string;
  explanation: string;
  height: number;
  /** Called again when the theme changes. It must not change itself. */
  options: (colour: Palette) => Omit<uPlot.Options, 'width' | 'height'>;
  data: uPlot.AlignedData;
  /** Draws over the series, in the canvas's own pixels. */
  draw?: (plot: uPlot, colour: Palette) => void;
  onPoint?: (index: number | null) => void;
}

const darkness = matchMedia('(prefers-color-scheme: dark)');

function onThemeChange(listener: () => void): () => void {
  darkness.addEventListener('change', listener);
  return () => darkness.removeEventListener('change', listener);
}

export function axis(colour: Palette, more: uPlot.Axis = {}): uPlot.Axis {
  return {
    stroke: colour('muted'),
    font: '11px "Inter Variable"',
    size: 34,
    gap: 2,
    ticks: { show: false },
    grid: { stroke: colour('line'), width: 1 },
    ...more,
  };
}

/** A dashed, labelled line across the plot, at a value of the `y` or the `x` scale. */
export function drawRule(plot: uPlot, scale: 'x' | 'y', value: number, label: string, stroke: string): void {
  const { ctx, bbox } = plot;
  const [at, ratio] = [plot.valToPos(value, scale, true), uPlot.pxRatio];
  const [x, y] = scale === 'y' ? [bbox.left + bbox.width, at] : [at, bbox.top];
  ctx.save();
  Object.assign(ctx, {
    strokeStyle: stroke,
    fillStyle: stroke,
    lineWidth: ratio,
    font: `600 ${11 * ratio}px "Inter Variable"`,
  });
  Object.assign(
    ctx,
    scale === 'y' ? { textAlign: 'left', textBaseline: 'middle' } : { textAlign: 'center', textBaseline: 'bottom' },
  );
  ctx.setLineDash([4 * ratio, 4 * ratio]);
  ctx.stroke(new Path2D(scale === 'y' ? `M${bbox.left} ${y}H${x}` : `M${x} ${y}v${bbox.height}`));
  ctx.fillText(label, scale === 'y' ? x + 6 * ratio : x, y);
  ctx.restore();
}

export function Chart({ title, explanation, height, options, data, draw, onPoint }: Props): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const isDark = useSyncExternalStore(onThemeChange, () => darkness.matches);
  const drawOver = useEffectEvent((self: uPlot, colour: Palette) => draw?.(self, colour));
  const point = useEffectEvent((index: number | null) => onPoint?.(index));
  const latestData = useEffectEvent(() => data);

  useEffect(() => {
    const parent = box.current!;
    const style = getComputedStyle(parent);
    const colour: Palette = (name) => style.getPropertyValue(`--${name}`);
    const own = {
      width: parent.clientWidth,
      height,
      legend: { show: false },
      cursor: { show: false },
      hooks: { draw: [(self: uPlot) => drawOver(self, colour)] },
    };
    const self = new uPlot({ ...options(colour), ...own }, latestData(), parent);
    self.over.addEventListener('pointermove', ({ offsetX }) => point(Math.round(self.posToVal(offsetX, 'x'))));
    self.over.addEventListener('pointerleave', () => point(null));
    const observer = new ResizeObserver(() => self.setSize({ width: parent.clientWidth, height }));
    observer.observe(parent);
    plot.current = self;
    return () => {
      observer.disconnect();
      self.destroy();
    };
  }, [options, height, isDark]);

  useEffect(() => plot.current?.setData(data));

  return (
    <figure className="chart">
      <figcaption>
        <h2>{title}</h2>
        <p className="muted small">{explanation}</p>
      </figcaption>
      <div ref={box} style={{ height }} />
    </figure>
  );
}
