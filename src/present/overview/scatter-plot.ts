/** `unjudged`: there is no null, or not every test is in yet, so nothing is called significant. */
const KINDS = ['filteredOut', 'unjudged', 'plain', 'significant', 'gained', 'lost', 'limit'] as const;
export type PointKind = (typeof KINDS)[number];

export interface PlotPoint {
  readonly x: number;
  readonly y: number;
  readonly index: number;
  readonly kind: PointKind;
  /** The test's name and its p-value. */
  readonly label: string;
}

/** One point a test, ready to draw. */
export interface ScatterPlot {
  readonly title: string;
  readonly caption: string;
  /** The plot in words, for those who cannot see it. */
  readonly description: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly points: readonly PlotPoint[];
  /** The selected tests, which may have been thinned out of `points`. */
  readonly selected?: readonly PlotPoint[];
  readonly guide?: { readonly label: string; readonly points: readonly { readonly x: number; readonly y: number }[] };
}

/** Tests as parallel arrays, most important first. */
export interface Cloud {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly kindAt: (position: number) => PointKind;
}

const GRID = 64;
/** Up to here every point is drawn. */
const ALWAYS_DRAWN = 500;

function gridScale(values: Float64Array): (value: number) => number {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return (value) => (most > least ? Math.floor(((value - least) / (most - least)) * (GRID - 1)) : 0);
}

/** The positions worth drawing: of the points of one kind that would cover each other, only the first. No outlier is lost. */
export function thin({ x, y, kindAt }: Cloud): number[] {
  const [column, row] = [gridScale(x), gridScale(y)];
  const taken = new Uint8Array(GRID * GRID * KINDS.length);
  const kept: number[] = [];
  for (let at = 0; at < x.length; at++) {
    if (!Number.isFinite(x[at]) || !Number.isFinite(y[at])) continue;
    const cell = (KINDS.indexOf(kindAt(at)) * GRID + row(y[at])) * GRID + column(x[at]);
    if (!taken[cell] || kept.length < ALWAYS_DRAWN) kept.push(at);
    taken[cell] = 1;
  }
  return kept;
}
