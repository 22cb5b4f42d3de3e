// The paper's experiments on one stream, and those that settle what it leaves open. All run on one thread.
import { type IndexSettings, PRESETS, summarise, type TraceSummary } from '../../core/index/index.ts';
import { fitTail, type TailModel } from '../../core/index/theory/erlang.ts';
import { fitSurface, GRID, type Surface, type SurfacePoint } from '../../core/index/theory/surface.ts';
import { driftBalance, expectedWidth, warmStartRate } from '../../core/index/theory/width.ts';
import { ratiosIn } from '../../core/index/trace-summary.ts';
import { log } from '../log.ts';
import { type OurIndex, ours } from '../ours.ts';
import { peer, type Programs } from '../peers/compare.ts';
import { type Run, runProtocol, type Workload } from '../protocol.ts';

type OurRun = Run & TraceSummary & { bytesPerFrame: number; tail: TailModel | null };
export type Point = Run & { series: string; x: number; bytesPerFrame: number };

export interface Evaluation {
  stream: string;
  frames: number;
  /** Throughput against recall, as efC varies. */
  frontier: Point[];
  sweeps: { efR: Point[]; T: Point[] };
  ablations: Record<string, OurRun>;
  openPoints: Record<string, OurRun>;
  departures: Record<string, OurRun>;
  grid: { points: SurfacePoint[]; surface: Surface | null };
  predicted: { warmStartRate: number; width: number };
}

const CONSTRUCTION_WIDTHS = [24, 32, 48, 100, 200];
/** The paper reports its ablations at this efSearch. */
const ABLATION_EF = 32;
const FIXED_WIDTH = { stepUp: 0, stepDown: 0 };

const ABLATIONS: Record<string, Partial<IndexSettings>> = {
  'Plain HNSW, efC 200': { warmStart: false },
  'Plain HNSW, efC 32': { warmStart: false, fallbackWidth: 32, upperWidth: 32 },
  'Plain HNSW at the floor, efC 8': { warmStart: false, fallbackWidth: 8, upperWidth: 8 },
  'Warm start only': { ...FIXED_WIDTH, fallbackRatio: Infinity },
  'With fallback': FIXED_WIDTH,
  'With the controller (R 2)': {},
  'R 1': { fallbackRatio: 1, escalationThreshold: 1 },
  'R ∞': { fallbackRatio: Infinity },
};

const OPEN_POINTS: Record<string, Partial<IndexSettings>> = {
  'The paper preset': {},
  'ef_max 16': { maxWidth: 16, initialWidth: 16 },
  'ef_max 64': { maxWidth: 64 },
  'ef_max 200': { maxWidth: 200 },
  'Squared L2': { metric: 'squared' },
  'Scale from the 8 nearest candidates': { localScale: 'candidates' },
  'No cuts or fallbacks (R ∞)': { fallbackRatio: Infinity },
  'The default preset': PRESETS.default,
};

/** Each of the default's departures from the paper's settings, undone. */
const DEPARTURES: Record<string, Partial<IndexSettings>> = {
  'The default preset': PRESETS.default,
  'Without riding': { ...PRESETS.default, rideWithin: 0 },
  'Without following': { ...PRESETS.default, followWithin: 0 },
  'With whole beams': { ...PRESETS.default, beamShare: 1 },
  'With whole beams, and without following': { ...PRESETS.default, followWithin: 0, beamShare: 1 },
  'With efC 200 in every layer': { ...PRESETS.default, fallbackWidth: 200, upperWidth: 200 },
};

function inspect({ index, traces }: OurIndex): Omit<OurRun, keyof Run> {
  return { ...summarise(traces), bytesPerFrame: index.bytes / index.size, tail: fitTail(ratiosIn(traces)) };
}

async function inTurn<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

export async function evaluate(workload: Workload, programs: Programs): Promise<Evaluation> {
  const run = (changes: Partial<IndexSettings>, ef?: number): Promise<OurRun> =>
    runProtocol(ours({ ...PRESETS.paper, ...changes }), workload, { threads: 1, ef, inspect });
  const named = async (table: Record<string, Partial<IndexSettings>>, ef?: number): Promise<Record<string, OurRun>> =>
    Object.fromEntries(
      await inTurn(Object.entries(table), async ([name, changes]) => [name, await run(changes, ef)] as const),
    );
  const sweep = (
    series: string,
    values: number[],
    settingsFor: (x: number) => Partial<IndexSettings>,
  ): Promise<Point[]> => {
    log(`${workload.name}: ${series}`);
    return inTurn(values, async (x) => ({ ...(await run(settingsFor(x))), series, x }));
  };

  const frontier = [
    ...(await sweep('Reelseek', CONSTRUCTION_WIDTHS, (efC) => ({
      ...PRESETS.default,
      fallbackWidth: efC,
      maxWidth: Math.min(32, efC),
      initialWidth: Math.min(32, efC),
    }))),
    ...(await sweep('Our plain HNSW', CONSTRUCTION_WIDTHS, (efC) => ({
      warmStart: false,
      fallbackWidth: efC,
      upperWidth: efC,
    }))),
  ];
  for (const [series, program] of programs) {
    log(`${workload.name}: ${series}`);
    for (const efC of CONSTRUCTION_WIDTHS) {
      const memory = async (index: { residentBytes(): Promise<number> }): Promise<{ bytesPerFrame: number }> => ({
        bytesPerFrame: (await index.residentBytes()) / workload.frames.count,
      });
      frontier.push({
        ...(await runProtocol(peer(program, { M: 16, efC }), workload, { threads: 1, inspect: memory })),
        series,
        x: efC,
      });
    }
  }
  const sweeps = {
    efR: await sweep('efR', [8, 16, 32, 64], (efR) => ({ initialWidth: efR, maxWidth: Math.max(32, efR) })),
    T: await sweep('T', [0.5, 1, 1.5, 2, 3], (escalationThreshold) => ({ escalationThreshold })),
  };

  log(`${workload.name}: the grid, the ablations and the open points`);
  const cells = GRID.steps.flatMap((steps) =>
    GRID.thresholds.map((escalationThreshold) => ({ ...steps, escalationThreshold })),
  );
  const points = await inTurn(cells, async (cell) => ({
    balance: driftBalance(cell),
    threshold: cell.escalationThreshold,
    width: (await run(cell)).meanWidth,
  }));
  const [ablations, openPoints] = [await named(ABLATIONS, ABLATION_EF), await named(OPEN_POINTS)];
  const { tail, cutRate, warmStartRate: warm } = openPoints['The paper preset']!;
  // A fallback resets the width just as a cut does, so the decay runs from one cold start to the next.
  const predicted = {
    warmStartRate: tail ? warmStartRate(tail, 2, 1 / cutRate) : NaN,
    width: expectedWidth(warm / (1 - warm), PRESETS.paper),
  };
  return {
    stream: workload.name,
    frames: workload.frames.count,
    frontier,
    sweeps,
    ablations,
    openPoints,
    departures: await named(DEPARTURES),
    grid: { points, surface: fitSurface(points) },
    predicted,
  };
}
