import type { Analysis } from '../../study/results/types';
import { filterBit } from './filters';
import { snapshotOf } from './snapshot';

/** Lines of the text, from 0. A line with a fragile test is not also listed as significant. */
export interface MarkedLines {
  readonly significant: readonly number[];
  readonly fragile: readonly number[];
  /** False where lines far from the view were left out. */
  readonly isComplete: boolean;
}

/** About as many as a scroll bar has pixels. */
const MOST_MARKS = 1000;

/** Every line with a significant test within `windows`, and elsewhere as many as a scroll bar can tell apart. */
export function markedLines(
  analysis: Analysis,
  windows: readonly (readonly [first: number, last: number])[],
): MarkedLines {
  const { indices, flags, judged } = snapshotOf(analysis);
  const linesWith = (bit: number): Int32Array =>
    indices
      .filter((index) => judged && flags[index] & bit)
      .map((index) => analysis.tests.line(index))
      .filter((line) => line >= 0)
      .sort();
  const thinned = (lines: Int32Array): number[] => {
    const step = lines.length > MOST_MARKS ? lines[lines.length - 1] / MOST_MARKS : 1;
    const isKept = (line: number, at: number): boolean =>
      at === 0 ||
      Math.floor(line / step) > Math.floor(lines[at - 1] / step) ||
      windows.some(([first, last]) => line >= first && line <= last);
    return [...new Set(lines.filter(isKept))];
  };
  const [all, fragile] = [linesWith(filterBit('significant')), linesWith(filterBit('fragile'))];
  const fragileLines = new Set(fragile);
  return {
    significant: thinned(all.filter((line) => !fragileLines.has(line))),
    fragile: thinned(fragile),
    isComplete: all.length <= MOST_MARKS,
  };
}
