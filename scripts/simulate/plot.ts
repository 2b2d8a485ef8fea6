import { PRESETS } from '../../src/engine/presets';
import { DESIGNS, GROUP_SIZES, type Outcome } from './presets';

/** Okabe and Ito's colours, with dashes for lines that overlap. */
const STYLES = [
  ['#0072b2', 'none'],
  ['#d55e00', 'none'],
  ['#e69f00', '7 4'],
  ['#009e73', '2 4'],
  ['#cc79a7', '10 4 2 4'],
];
const PEN = 'fill="none" stroke-width="2.5"';
const [WIDTH, HEIGHT, LEFT, TOP, COLUMN, ROW] = [340, 200, 70, 80, 430, 280];

interface Measure {
  readonly label: string;
  readonly of: (outcome: Outcome) => number;
  readonly ticks: readonly number[];
  /** From 0 at the bottom to 1 at the top. */
  readonly height: (value: number) => number;
}

const MEASURES: readonly Measure[] = [
  {
    label: 'p-values that are 0 (%)',
    of: ({ zeroShare }) => 100 * zeroShare,
    ticks: [0, 25, 50, 75, 100],
    height: (value) => value / 100,
  },
  {
    label: 'median log₁₀(p / parametric p)',
    of: ({ medianError }) => medianError,
    ticks: [-100, -10, -1, 0, 1, 10, 100],
    height: (value) => 0.5 + Math.asinh(value) / Math.asinh(200) / 2,
  },
];

const text = (x: number, y: number, content: string | number, anchor = 'middle', more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" ${more}>${content}</text>`;

const line = (points: readonly string[], preset: number): string =>
  `<polyline points="${points.join(' ')}" stroke="${STYLES[preset][0]}" stroke-dasharray="${STYLES[preset][1]}" ${PEN}/>`;

function panel(title: string, measure: Measure, bySize: readonly Outcome[][]): string[] {
  const x = (size: number): number =>
    (WIDTH * Math.log(size / GROUP_SIZES[0])) / Math.log(Math.max(...GROUP_SIZES) / GROUP_SIZES[0]);
  const y = (value: number): number => HEIGHT * (1 - measure.height(value));
  const pointsOf = (preset: number): string[] =>
    bySize.flatMap((outcomes, i) => {
      const value = measure.of(outcomes[preset]);
      return Number.isNaN(value) ? [] : [`${x(GROUP_SIZES[i]).toFixed(1)},${y(value).toFixed(1)}`];
    });
  return [
    text(WIDTH / 2, -14, title, 'middle', 'font-weight="bold"'),
    text(WIDTH / 2, HEIGHT + 38, 'size of each group'),
    text(-HEIGHT / 2, -44, measure.label, 'middle', 'transform="rotate(-90)"'),
    ...GROUP_SIZES.map((size) => text(x(size), HEIGHT + 19, size)),
    ...measure.ticks.map((tick) => text(-8, y(tick) + 4, tick, 'end')),
    ...measure.ticks.map(
      (tick) => `<path d="M0 ${y(tick).toFixed(1)}h${WIDTH}" stroke="${tick === 0 ? '#777' : '#ddd'}"/>`,
    ),
    ...PRESETS.map((_, preset) => line(pointsOf(preset), preset)),
  ];
}

/** `outcomes` goes by design, group size and preset. */
export function plotPresets(outcomes: readonly Outcome[][][]): string {
  const legend = PRESETS.map(
    ({ name }, i) => line([`${40 + 165 * i},22`, `${72 + 165 * i},22`], i) + text(78 + 165 * i, 26, name, 'start'),
  );
  const panels = DESIGNS.flatMap(({ title }, column) =>
    MEASURES.map(
      (measure, row) =>
        `<g transform="translate(${LEFT + COLUMN * column} ${TOP + ROW * row})">\n${panel(title, measure, outcomes[column]).join('\n')}\n</g>`,
    ),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * COLUMN + 10} ${2 * ROW + 55}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...legend,
    ...panels,
    '</svg>\n',
  ].join('\n');
}
