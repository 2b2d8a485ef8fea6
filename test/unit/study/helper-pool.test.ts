import { expect, test } from 'vitest';
import { HelperPool, WITH_TWO_CORES } from '../../../src/study/run/helper-pool';
import { singleRunOptions } from '../../../src/study/run/jobs';

test('on two cores, helpers join only a pass that has proved long', () => {
  const joins = (worth, spentMs, leftMs) => new HelperPool(undefined, 1, worth).wouldHelp(spentMs, leftMs);
  expect(joins(undefined, 50, 2000)).toBe(true);
  expect(joins(WITH_TWO_CORES, 50, 2000)).toBe(false);
  expect(joins(WITH_TWO_CORES, 600, 100)).toBe(false);
  expect(joins(WITH_TWO_CORES, 600, 2000)).toBe(true);
});

test('threads that were asked for do not wait', () => {
  expect(singleRunOptions(2)).toMatchObject({ jobs: 2, worthHelping: undefined });
});
