import { normalData, studyFiles, twoGroups, welch } from './support';

const LABELS = twoGroups(14, 14);

/** The first test has few values and is computed at once. Each other must be sampled, which a small standard error makes long. */
export function slowStudyFiles(tests: number) {
  const [first, ...others] = normalData(LABELS, [40, ...new Array<number>(tests - 1).fill(1.3)]);
  const rows = [first.map((value, at) => (at % 14 < 8 ? value : NaN)), ...others];
  return studyFiles({ labels: LABELS, rows, statistic: welch, permutations: 200, print: (value) => value.toFixed(4) });
}
