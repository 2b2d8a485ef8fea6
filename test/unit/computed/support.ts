// Permutation tests as a user would run them, sharing no code with the engine.
import { createRandom } from '../../../src/engine/random';
import { scratchFolder } from '../study/support';

export type Statistic = (values: number[], labels: number[]) => number;

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const variance = (values: number[]) =>
  mean(values.map((value) => (value - mean(values)) ** 2)) / (1 - 1 / values.length);
const group = (values: number[], labels: number[], label: number) =>
  values.filter((value, at) => labels[at] === label && !Number.isNaN(value));

export const meanDifference: Statistic = (values, labels) =>
  mean(group(values, labels, 1)) - mean(group(values, labels, 0));

export const welch: Statistic = (values, labels) =>
  meanDifference(values, labels) /
  Math.sqrt(
    [0, 1].map((label) => group(values, labels, label)).reduce((sum, part) => sum + variance(part) / part.length, 0),
  );

export const mannWhitney: Statistic = (values, labels) => {
  const others = group(values, labels, 0);
  return group(values, labels, 1).reduce(
    (sum, own) => sum + others.reduce((wins, other) => wins + (Math.sign(own - other) + 1) / 2, 0),
    0,
  );
};

export const medianDifference: Statistic = (values, labels) => {
  const [others, own] = [0, 1].map((label) => group(values, labels, label).sort((a, b) => a - b));
  return own[own.length >> 1] - others[others.length >> 1];
};

export interface Study {
  labels: number[];
  rows: number[][];
  statistic: Statistic;
  /** The labels are permuted within these. */
  blocks?: number[];
  /** More columns of the sample sheet. */
  columns?: Record<string, (string | number)[]>;
  print?: (value: number) => string;
  permutations?: number;
}

export const twoGroups = (others: number, own: number) => [...new Array(others).fill(0), ...new Array(own).fill(1)];

export function normalData(labels: number[], effects: number[], seed = 1) {
  const { normal } = createRandom(seed);
  return effects.map((effect) => labels.map((label) => Number((effect * label + normal()).toFixed(3))));
}

export const csv = (lines: unknown[][]) => `${lines.map((cells) => cells.join(',')).join('\n')}\n`;

export const dataText = (rows: unknown[][]) =>
  csv([['gene', ...rows[0].map((_, at) => `s${at + 1}`)], ...rows.map((row, at) => [`g${at + 1}`, ...row])]);

/** The files of a study, by name. `p-values.csv` has the two-sided k/B alone. */
export function studyFiles({ labels, rows, statistic, blocks, columns, print = String, permutations = 500 }: Study) {
  const { uniform } = createRandom(5);
  const byBlock = (keys: number[]) =>
    [...labels.keys()].sort((a, b) => (blocks?.[a] ?? 0) - (blocks?.[b] ?? 0) || keys[a] - keys[b]);
  const seats = byBlock([...labels.keys()]);
  const shuffles = Array.from({ length: permutations }, () => {
    const shuffled = [...labels];
    byBlock(labels.map(uniform)).forEach((from, at) => (shuffled[seats[at]] = labels[from]));
    return shuffled;
  });
  const tests = rows.map((row) => [labels, ...shuffles].map((each) => statistic(row, each)));
  const pOf = ([observed, ...permuted]: number[]) =>
    permuted.filter((value) => Math.abs(value) >= Math.abs(observed)).length / permutations;
  const sheet = { condition: labels.map((label) => ['control', 'case', 'other'][label]), ...columns };
  return {
    'results.csv': csv([
      ['test', 'observed', ...shuffles.map((_, at) => `perm_${at + 1}`)],
      ...tests.map((values, at) => [`g${at + 1}`, ...values.map(print)]),
    ]),
    'p-values.csv': csv([
      ['gene', 'permutations', 'p_value'],
      ...tests.map((values, at) => [`g${at + 1}`, permutations, pOf(values)]),
    ]),
    'data.csv': dataText(rows),
    'samples.csv': csv([
      ['sample', ...Object.keys(sheet)],
      ...labels.map((_, at) => [`s${at + 1}`, ...Object.values(sheet).map((cells) => cells[at])]).reverse(),
    ]),
  };
}

export function writeStudy(study: Study) {
  const { folder, write } = scratchFolder();
  const [path, pValues, data, labels] = Object.entries(studyFiles(study)).map(([name, text]) => write(name, text));
  return { folder, write, path, pValues, rawData: { data, labels } };
}
