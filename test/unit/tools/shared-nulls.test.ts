import { describe, expect, it } from 'vitest';
import { describeNamedNull } from '../../../src/formats/detect/trees/named-nulls';
import { lines, open } from './support';

describe('FSL randomise', () => {
  const files = {
    'tbss_clustere_corrp_tstat1.txt': lines([812, 40, 95, 61]),
    'clusters.csv': lines(['id,observed', 'left,812', 'right,70']),
  };

  it('compares every observed value with the maxima, less the unpermuted one', async () => {
    const { tests, info } = await open(files, { companion: { role: 'observed', name: 'clusters.csv' } });
    expect(tests).toMatchObject([
      { id: 'left', permuted: [40, 95, 61] },
      { id: 'right', observed: 70, permuted: [40, 95, 61] },
    ]);
    expect(info).toMatchObject({ familyWise: true, implied: { alternative: 'greater' } });
  });

  it('tests the largest cluster when it is alone', async () => {
    expect((await open(files)).tests).toMatchObject([
      { id: 'largest cluster extent', observed: 812, permuted: [40, 95, 61] },
    ]);
  });
});

describe('PALM', () => {
  const STATISTICS = { 'palm_dat_tstat_c1.csv': '4.1021,0.3310\n' };

  it('gathers a file a permutation', async () => {
    const { tests, info } = await open({
      ...STATISTICS,
      'palm_dat_tstat_c1_perm000001.csv': '4.1021,0.3310\n',
      'palm_dat_tstat_c1_perm000002.csv': '-0.2210,1.0432\n',
      'palm_dat_tstat_c1_perm000003.csv': '0.5000,-1.2000\n',
    });
    expect(tests).toMatchObject([
      { observed: 4.1021, permuted: [-0.221, 0.5] },
      { observed: 0.331, permuted: [1.0432, -1.2] },
    ]);
    expect(info.familyWise).toBeFalsy();
  });

  it('uses saved maxima only where they are on the scale of the statistics', async () => {
    const { tests, info } = await open({
      ...STATISTICS,
      'palm_dat_tstat_max_c1.csv': lines(['4.1021', '1.0432', '0.5000']),
    });
    expect([tests[1].permuted, info.familyWise]).toEqual([[1.0432, 0.5], true]);
    await expect(
      open({ ...STATISTICS, 'palm_dat_tstat_max_c1.csv': lines(['3.6000', '1.0432', '0.5000']) }),
    ).rejects.toThrow('-zstat');
  });

  it('calls 0.0000 a rounded zero', async () => {
    const { tests, info } = await open(
      { 'palm_dat_tstat_fwep_c1.csv': '0.0000,0.0001,0.3712\n' },
      { options: { permutations: 10_000 } },
    );
    expect(tests.map(({ reported }) => reported.kind)).toEqual(['rounded-zero', 'floor', 'ordinary']);
    expect(tests[0].reported.bound).toBeCloseTo(5e-5, 12);
    expect(info.familyWise).toBe(true);
  });

  it.each([
    ['its values', { 'palm_dat_tstat_uncp_c1.csv': '4.0000,0.0000\n' }],
    [
      'the saved options',
      { 'palm_dat_tstat_uncp_c1.csv': '0.9999,0.0000\n', 'palm_palmconfig.txt': '-i a.csv\n-save1-p\n' },
    ],
    ['the statistics', { 'palm_dat_tstat_uncp_c1.csv': '0.9999,0.6000\n', ...STATISTICS }],
  ])('knows another scale by %s', (_, files) => expect(open(files)).rejects.toThrow('1 − p'));
});

describe('permGWAS', () => {
  const variants = lines([
    'CHR,POS,p_value,test_stat,maf,SE,effect_size',
    '1,100,1e-12,55,0.2,0.1,0.8',
    '2,300,0.4,0.7,0.3,0.1,0.1',
  ]);
  const minima = lines(['seed,min_p_val', '11,0.002', '12,0.0004', '13,0.03']);

  it.each([
    ['variants', { 'p_values_height.csv': variants, 'min_p_values_height.csv': minima }],
    ['minima', { 'min_p_values_height.csv': minima, 'p_values_height.csv': variants }],
  ])('finds the other file from the %s', async (_, files) => {
    const { tests, info } = await open(files);
    expect(tests[0]).toMatchObject({ id: '1:100', observed: 1e-12, permuted: [0.002, 0.0004, 0.03] });
    expect(info).toMatchObject({ familyWise: true, implied: { statistic: 'p-value' } });
  });
});

it('knows that MNE keeps the observed maximum in its null and nilearn does not', () => {
  expect(['H0', 'h0_max_tfce', 'perm_stats'].map((name) => describeNamedNull(name)?.observedInNull)).toEqual([
    'somewhere',
    'no',
    undefined,
  ]);
});
