import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generatedFiles } from '../../../scripts/generate/generated-files';
import { analyzeFile } from '../analyze-file';
import { formatP } from '../../../src/present/format';
import { findOption } from '../../../src/study/settings/options';
import { overlay, resolveSettings } from '../../../src/study/settings/layers';
import { parseOptionValue } from '../../../src/study/settings/option-value';
import { normalRows, resultFile, toCsv } from './support';

test.each(Object.entries(generatedFiles()))(
  '%s agrees with the tables of options, commands and findings (else run npm run generate)',
  (file, contents) => {
    expect(fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n')).toBe(contents);
  },
);

test.each([
  ['alternative', 'Two.Sided', 'two-sided'],
  ['center', '-0,5', -0.5],
  ['center', 'mean', 'mean'],
  ['exceedances', '12.5%', 0.125],
  ['exceedances', 9, undefined],
  ['exceedances', 10.5, undefined],
  ['permutations', '1,000', undefined],
  ['sampleSize', '', undefined],
  ['sampleSize', '0x10', undefined],
  ['screen', 0, undefined],
  ['bounds', 'yes', undefined],
])('%s given as %j means %j', (key, given, expected) => {
  expect(parseOptionValue(findOption(key), given)).toBe(expected);
});

describe('layers', () => {
  test('a preset replaces what lies below it and yields to what stands beside it', () => {
    const settings = resolveSettings(
      overlay({ estimator: 'zse', sampleSize: 9 }, { preset: 'knijnenburg', constraint: 'observed' }),
    );
    expect(settings).toMatchObject({ estimator: 'mle1d', thresholdRule: 'ftr', constraint: 'observed', sampleSize: 9 });
  });

  test('a threshold and a count replace each other', () => {
    expect(overlay({ threshold: 2 }, { exceedances: 50 })).toEqual({ exceedances: 50 });
    expect(resolveSettings({ preset: 'knijnenburg', threshold: 2 }).exceedances).toBeUndefined();
  });

  test('leaving the fixed rule drops its threshold', () => {
    expect(overlay({ thresholdRule: 'fixed', exceedances: 50 }, { thresholdRule: 'ftr' })).toEqual({
      thresholdRule: 'ftr',
    });
  });

  test('re-fit beats flags, flags the study file, that the file, and the file the editor', async () => {
    const csv = toCsv(normalRows([5, 5]))
      .replace('observed', 'sample_size,observed')
      .replace(/^(t\d),/gm, '$1,20,');
    const sizes = async (study: object, flags = {}, contents = csv) => {
      const results = await analyzeFile({
        path: resultFile(contents, study),
        flags,
        editorSettings: { sampleSize: 10 },
      });
      return [0, 1].map((index) => results.load(index).settings.sampleSize);
    };
    const settings = { sampleSize: 30 };
    expect(await sizes({}, {}, toCsv(normalRows([5, 5])))).toEqual([10, 10]);
    expect(await sizes({})).toEqual([20, 20]);
    expect(await sizes({ settings })).toEqual([30, 30]);
    expect(await sizes({ settings, refits: { t2: { settings: { sampleSize: 50 } } } }, { sampleSize: 40 })).toEqual([
      40, 50,
    ]);
  });
});

test.each([
  [Math.log(2.7e-5), '2.7e-5'],
  [Math.log(9.97e-5), '1.0e-4'],
  [Math.log(0.0456), '0.046'],
  [Math.log(0.999), '1'],
  [-1000 * Math.LN10 + Math.log(3), '3.0e-1000'],
  [-1e300, '< 1e-9999'],
  [-Infinity, '0'],
])('ln p = %d is written %s', (logP, text) => {
  expect(formatP(logP)).toBe(text);
});
