import type { Analysis, TestResult } from '../../study/results/types';
import { summarize } from '../summary/summary';
import { labelled, type LabelledTest } from './labels';

/** The tests that stand on one line: all of them, or the few with the smallest p-values. */
export interface LineOfTests {
  readonly line: number;
  readonly count: number;
  readonly tests: readonly LabelledTest[];
}

function smallest(results: Analysis, indices: readonly number[], most: number): LabelledTest[] {
  const rank = (index: number): number => {
    const logP = results.logP(index);
    return Number.isNaN(logP) ? Infinity : logP;
  };
  const best: number[] = [];
  for (const index of indices) {
    if (best.length === most && rank(index) >= rank(best[most - 1])) continue;
    best.splice(best.findLastIndex((other) => rank(other) <= rank(index)) + 1, 0, index);
    best.length = Math.min(best.length, most);
  }
  return best.map((index) => labelled(results.result(index), summarize(results)));
}

export function testsOnLines(results: Analysis, first: number, last: number, mostPerLine: number): LineOfTests[] {
  const { tests } = results;
  const byLine = new Map<number, number[]>();
  for (let index = 0; index < tests.count; index++) {
    // Tests that have no place in the text, as in a bare matrix, stand at its top.
    const line = Math.max(0, tests.line(index));
    if (line < first || line > last || !results.has(index)) continue;
    const indices = byLine.get(line) ?? [];
    byLine.set(line, indices);
    indices.push(index);
  }
  return [...byLine].map(([line, indices]) => ({
    line,
    count: indices.length,
    tests: smallest(results, indices, mostPerLine),
  }));
}

/** The last test that starts at or before a position; on a line of its own, a test owns the whole line. */
function nearestBefore(results: Analysis, line: number, character: number): number | undefined {
  const { tests } = results;
  let best: { index: number; line: number; start: number } | undefined;
  for (let index = 0; index < tests.count; index++) {
    const own = tests.line(index);
    if (own < 0 || own > line || (best && own < best.line)) continue;
    const start = own === line ? (tests.span(index)?.start ?? 0) : 0;
    if (!best || own > best.line || (start <= character && (start > best.start || best.start > character)))
      best = { index, line: own, start };
  }
  return best?.index;
}

/** The test under the cursor; above all tests, the first. `isOnIt` is false where the test is merely the nearest. */
export function testAt(
  results: Analysis,
  line: number,
  character: number,
): { test: TestResult; isOnIt: boolean } | undefined {
  const located = results.dataset.testAt?.(line, character);
  const index = located ?? nearestBefore(results, line, character) ?? 0;
  if (!results.has(index)) return undefined;
  const test = results.result(index);
  return {
    test,
    isOnIt:
      located !== undefined || (!test.file && [test.span, test.reported?.span].some((span) => span?.line === line)),
  };
}

/** The tests whose names hold the text, smallest p first, after any of exactly that name. */
export function searchTests(results: Analysis, text: string, most: number): LabelledTest[] {
  const needle = text.trim().toLowerCase();
  const exact: number[] = [];
  const partial: number[] = [];
  results.tests.ids.forEach((id, index) => {
    const name = id.toLowerCase();
    if (name.includes(needle) && results.has(index)) (name === needle ? exact : partial).push(index);
  });
  return [...smallest(results, exact, most), ...smallest(results, partial, most)].slice(0, most);
}
