// Files that were once misread. The expected p-values are their tools' own, or were counted again by hand.
import { describe, expect, it } from 'vitest';
import { analyze, fixture, near } from './support';

const read = (name, flags = {}) => analyze(fixture(name), flags);

describe('tools’ own p-values are reproduced', () => {
  const MNE_LOWER = [1, 0.001, 1, 1, 1, 1, 1, 0.92];
  it.each([
    ['mne/mne_t-1.npz', {}, MNE_LOWER],
    ['mne/mne_t-1.npz', { alternative: 'less' }, MNE_LOWER],
    ['nilearn/ols_False.npz', {}, [1 / 1001, 1, 1]],
    ['two-sided/sp_skew.npz', { twoSided: 'doubled' }, [0.01, 0.768, 0.314]],
    ['two-sided/v_ps_oeco.rds', {}, [0.002]],
    ['vegan/betadisper.rds', {}, [0.001]],
    ['vegan/v_oeco_less.rds', {}, [0.001]],
    ['plink/p9all.mperm.dump.all', {}, [0.001996, 0.02395, 0.3234]],
    ['plink/p2best.mperm.dump.best', {}, [0.001996, 0.7824]],
    ['plink/p7best.mperm.dump.best', {}, [0.001996, 0.7226]],
    ['objects/result.json', {}, [1 / 101, 1 / 101]],
    ['objects/result.npz', {}, [1 / 201]],
    ['ties/results.npz', { alternative: 'greater' }, [0.026]],
    ['no-null/null_accuracy.csv', { observedValue: '0.7', alternative: 'greater' }, [1 / 201]],
  ])('%s %o', async (name, flags, expected) => {
    const { empirical, doubts } = await read(name, flags);
    expect(empirical.slice(0, expected.length)).toEqual(near(expected, 3));
    expect(doubts).toEqual([]);
  });

  it('a results table stacked once for each permutation, whose column is asked for once', async () => {
    const [observed, nulls] = [fixture('stacked/observed.csv'), fixture('stacked/null.csv')];
    await expect(analyze(observed, {}, nulls)).rejects.toMatchObject({
      question: { option: 'nullName', choices: [{ value: 'richness' }, { value: 'evenness' }] },
    });
    expect((await analyze(observed, { nullName: 'richness' }, nulls)).empirical).toEqual(
      near([1 / 200, 157 / 200, 137 / 200]),
    );
  });
});

describe('what cannot be read right is not read silently', () => {
  it.each([
    ['mne/mne_natural.npz', 'should hold the most extreme observed value'],
    ['two-sided/sp_skew.npz', 'so skewed'],
    ['no-null/sweep.csv', 'Check that they are a null'],
  ])('%s', async (name, warning) => {
    expect((await read(name)).doubts[0].message).toContain(warning);
  });

  it('refuses PALM’s 1 − p', () => expect(read('palm-savecdf/palm_dat_tstat_uncp.csv')).rejects.toThrow('-savecdf'));

  it('offers no settings as observed values', () =>
    expect(read('objects/analysis.mat')).rejects.toMatchObject({ role: 'observed' }));
});

describe('objects', () => {
  it('pairs each X.real with its X.perm, or only the chosen one', async () => {
    const { tests, empirical } = await read('objects/nct.rds');
    expect(tests.map(({ id }) => id).slice(0, 3)).toEqual(['glstrinv', 'nwinv', 'einv: 1 × 1']);
    expect(tests).toHaveLength(1 + 1 + 100 + 20);
    expect(empirical.slice(0, 2)).toEqual(near([1 / 101, 53 / 101]));
    expect((await read('objects/nct.rds', { nullName: 'nwinv.perm' })).empirical).toEqual(near([53 / 101]));
  });

  it('reads R/qtl’s scan against its genome-wide maxima', async () => {
    const { tests, results } = await read('objects/scan.RData');
    expect([tests.length, tests[0].permutations, results.study.info.familyWise]).toEqual([30, 1000, true]);
  });

  it('finds clusterProfiler’s table among its slots', async () => {
    expect((await read('objects/k_cp_sym.rds')).tests).toHaveLength(30);
  });
});

describe('tables of p-values', () => {
  it.each([
    ['qtl/fq.txt', 30, 0.000999001],
    ['qtl/qtl_grp.txt', 15, 0.000999001],
    ['palm-transposed/palm_dat_tstat_uncp.csv', 6, 0.005],
  ])('%s', async (name, count, first) => {
    const { tests } = await read(name);
    expect([tests.length, tests[0].reported.value]).toEqual([count, first]);
  });

  it.each([
    ['waddr_TS.csv', {}, 'zero-p', 3],
    ['permanova.csv', {}, 'floor-p', 9],
    ['corrs.csv', {}, 'floor-p', 3],
    ['glm.csv', {}, 'underflow-p', 1],
    ['pvalues.csv', { pKind: 'permutation', permutations: 1000 }, 'zero-p', 6],
  ])('%s %o has %s %i times', async (name, flags, code, count) => {
    expect((await read(`p-tables/${name}`, flags)).count(code)).toBe(count);
  });

  it.each([
    ['effects.csv', 1 / 5001],
    ['model.csv', 5e-5],
  ])('bounds the zero of %s by %f', async (name, bound) => {
    expect(Math.exp((await read(`p-tables/${name}`)).tests[0].logP)).toBeCloseTo(bound, 10);
  });

  it('says nothing of phosphorus but how to insist', async () => {
    const { findings, notes } = await read('p-tables/chemistry.csv');
    expect(findings).toEqual([]);
    expect(notes).toContain('--p-kind');
  });
});
