import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Headroom } from '../../../src/engine/adjust/headroom';
import { analyze } from '../../../src/library/analyze';
import { StudyAnalyzer } from '../../../src/study/family/study-analyzer';
import { resultsOf } from '../../../src/study/results/types';
import { Analyzer } from '../../../src/study/run/analyzer';
import { analyzeShard } from '../../../src/study/shards/analyze-shard';
import { mergeShards } from '../../../src/study/shards/merge';
import { shardText } from '../../../src/study/shards/shard-file';
import { analyzeFile } from '../analyze-file';
import { meanDifference, normalData, twoGroups, writeStudy } from '../computed/support';
import { exported } from '../overview/study';

describe('a near miss', () => {
  /** A null of 0 to 999, of which `count` reach the observed value. */
  const withCounts = (counts: number[], options: object) =>
    analyze({
      observed: counts.map((count) => 999.5 - count),
      permuted: counts.map(() => Array.from({ length: 1000 }, (_, at) => (at * 7) % 1000)),
      alternative: 'greater',
      method: 'empirical',
      bounds: true,
      ...options,
    });

  it('has a count that a p at the cutoff could give', async () => {
    // qpois(0.95, 50) is 62, so 62 or more have a chance above 5%, and 63 or more do not.
    const { tests } = await withCounts([40, 55, 62, 63, 300], { adjust: 'none' });
    expect(tests.map(({ nearMiss }) => nearMiss)).toEqual([false, true, true, false, false]);
    expect(tests[1].permutationsNeeded).toBeGreaterThan(1000);
  });

  it('is a test that no permutation reached, unless the design rules its call out', async () => {
    const options = { adjust: 'bonferroni', familySize: 1000 };
    expect((await withCounts([0, 5], options)).tests.map(({ nearMiss }) => nearMiss)).toEqual([true, false]);
    expect((await withCounts([0, 5], { ...options, groupSizes: '7,8' })).tests[0].nearMiss).toBe(false);
  });

  it.each([
    ['bonferroni', 0.05 / 5],
    // At 0.04 it is fourth of five, after 0.028 and 0.035.
    ['bh', (0.05 * 4) / 5],
    ['holm', 0.05 / 4],
  ])('is measured against the p that %s would let in', (method, cutoff) => {
    const logP = Float64Array.from([0.001, 0.028, 0.035, 0.5, 0.9], Math.log);
    expect(Math.exp(new Headroom(logP, 1, method, 1, Math.log(0.05)).entryCutoff()) / cutoff).toBeCloseTo(1, 2);
  });
});

describe('with raw data, a call near the cutoff', () => {
  const labels = twoGroups(7, 7);
  const rows = normalData(labels, [3, 1.1, 1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0]);
  const study = { labels, rows, statistic: meanDifference };

  /** Over all 3,432 choices of the second group. */
  function exactP(values: number[]) {
    const sums = (rest: number[], size: number): number[] =>
      size === 0
        ? [0]
        : rest.length < size
          ? []
          : [...sums(rest.slice(1), size - 1).map((sum) => sum + rest[0]), ...sums(rest.slice(1), size)];
    const [[total], [own]] = [
      sums(values, 14),
      sums(
        values.filter((_, at) => labels[at] === labels[13]),
        7,
      ),
    ];
    return sums(values, 7).filter((sum) => Math.abs(sum - total / 2) >= Math.abs(own - total / 2) - 1e-9).length / 3432;
  }

  /** The level is the counted p of a test that 30 or more permutations reach, which makes that test fragile. */
  async function atCutoff() {
    const files = writeStudy(study);
    const counted = [...resultsOf(await analyzeFile({ path: files.path, flags: { method: 'empirical' } }))];
    const { index, logP } = counted.filter(({ exceeding }) => exceeding >= 30).sort((a, b) => a.logP - b.logP)[0];
    return {
      ...files,
      index,
      flags: { method: 'computed', bounds: true, adjust: 'none', alpha: Math.exp(logP) } as const,
    };
  }

  it('is computed whatever its count, and then neither fragile nor a near miss', async () => {
    const { path, rawData, flags, index } = await atCutoff();
    const tests = [...resultsOf(await analyzeFile({ path, rawData, flags }))];
    expect(Math.exp(tests[index].logP)).toBeCloseTo(exactP(rows[index]), 10);
    expect(tests.filter(({ fragility }) => fragility)).toEqual([]);
  });

  it('is computed by merge as by one run', async () => {
    const { path, rawData, flags, write } = await atCutoff();
    const shards = [];
    for (const shard of [1, 2].map((part) => ({ part, of: 2 }))) {
      const results = await analyzeShard(new Analyzer(), { path, rawData, flags }, shard, {});
      shards.push(write(`shard${shard.part}.json`, [...shardText(results, shard)].join('')));
    }
    expect(exported(await mergeShards(shards), 'csv')).toBe(
      exported(await analyzeFile({ path, rawData, flags }), 'csv'),
    );
  });

  it('is computed in a family, as a whole and in each file', async () => {
    const { path, rawData, flags, index, write } = await atCutoff();
    const twin = join(dirname(path), 'twin.csv');
    fs.copyFileSync(path, twin);
    for (const file of [path, twin])
      fs.writeFileSync(
        `${file}.permlens.json`,
        JSON.stringify({ formatVersion: 1, rawData, settings: { method: 'computed' } }),
      );
    const settings = { adjust: 'none', alpha: flags.alpha };
    const family = write(
      'all.permlens-family.json',
      JSON.stringify({ formatVersion: 1, files: [path, twin], settings }),
    );
    const analyzer = new StudyAnalyzer();
    onTestFinished(() => analyzer.dispose());
    const whole = await analyzer.analyze({ path: family });
    const member = await analyzer.analyze({ path: twin });
    for (const logP of [whole.logP(index), whole.logP(rows.length + index), member.logP(index)])
      expect(Math.exp(logP)).toBeCloseTo(exactP(rows[index]), 10);
    expect(member.study.family.size).toBe(2 * rows.length);
  });
});
