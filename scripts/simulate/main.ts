// Repeats the simulations of the permApprox paper. Prints the tables of docs/simulation.md and draws its plot: npm run simulate
import { writeFileSync } from 'node:fs';
import { ESTIMATORS } from '../../src/engine/estimators/list';
import { PRESETS } from '../../src/engine/presets';
import { createRandom } from '../../src/engine/random';
import type { Choice } from '../../src/engine/settings';
import { compareEstimators, SAMPLE_SIZES, SHAPES, type SquaredErrors } from './estimators';
import { plotPresets } from './plot';
import { comparePresets, DESIGNS, GROUP_SIZES } from './presets';

const random = createRandom(2025);

function printTable(
  title: string,
  rows: readonly Choice[],
  columns: readonly string[],
  cell: (row: number, column: number) => string,
): void {
  const lines = [
    ['', ...columns],
    ['---', ...columns.map(() => '--:')],
    ...rows.map(({ name }, row) => [`\`${name}\``, ...columns.map((_, column) => cell(row, column))]),
  ];
  console.log(`${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

const percent = (share: number): string => `${Number((100 * share).toFixed(1))}%`;
const sizeLabels = (sizes: readonly number[]): string[] => sizes.map((size) => `n = ${size}`);

const outcomes = DESIGNS.map((design) => GROUP_SIZES.map((size) => comparePresets(design, size, random)));
writeFileSync('docs/simulation.svg', plotPresets(outcomes));
DESIGNS.forEach(({ title }, design) => {
  printTable(`${title}: zeros / not refined / median log10 ratio`, PRESETS, sizeLabels(GROUP_SIZES), (preset, size) => {
    const { zeroShare, unrefinedShare, medianError } = outcomes[design][size][preset];
    return `${percent(zeroShare)} / ${percent(unrefinedShare)} / ${Number.isNaN(medianError) ? '–' : (Math.round(10 * medianError) / 10 + 0).toFixed(1)}`;
  });
});

const errors = SHAPES.map((shape) => SAMPLE_SIZES.map((size) => compareEstimators(shape, size, random)));

function rootMeanSquares(cells: readonly SquaredErrors[][], estimator: number): string {
  const pooled = (key: keyof SquaredErrors): number =>
    Math.sqrt(cells.reduce((sum, cell) => sum + cell[estimator][key], 0) / cells.length);
  return `${pooled('shape').toFixed(3)} / ${pooled('scale').toFixed(3)}`;
}

printTable('RMSE of shape / scale, over all shapes', ESTIMATORS, sizeLabels(SAMPLE_SIZES), (estimator, size) =>
  rootMeanSquares(
    errors.map((bySize) => bySize[size]),
    estimator,
  ),
);
printTable(
  'RMSE of shape / scale, over all sizes',
  ESTIMATORS,
  SHAPES.map((shape) => `ξ = ${shape}`),
  (estimator, shape) => rootMeanSquares(errors[shape], estimator),
);
