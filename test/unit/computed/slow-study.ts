import { normalData, studyFiles, twoGroups, welch } from './support';

/** Unequal groups, so that Welch’s t does not rise with one sum, which would be quick. */
const LABELS = twoGroups(14, 17);

/** The first test has few values and is computed at once. Each other must be sampled, which a small standard error makes long. */
export function slowStudyFiles(tests: number) {
  const [first, ...others] = normalData(LABELS, [40, ...new Array<number>(tests - 1).fill(1.3)]);
  const rows = [first.map((value, at) => (at < 8 || at > 22 ? value : NaN)), ...others];
  return studyFiles({ labels: LABELS, rows, statistic: welch, permutations: 200, print: (value) => value.toFixed(4) });
}
