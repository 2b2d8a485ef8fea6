import { ARRAYS_NAME, openArrays } from '../formats/assemble/arrays';
import { InputError } from '../formats/errors';
import { Pipeline } from '../study/run/pipeline';
import { layerOfScope } from '../study/settings/layers';
import type { SettingsLayer } from '../study/settings/options';
import { Setup } from '../study/source/setup';
import { Source } from '../study/source/source';
import { checkedIds, checkedNulls, checkedObserved } from './arrays';
import { assertObject, checkedSettings } from './options';
import { toResult, withAdvice } from './result';
import type { ArrayInput, Result } from './types';

/** The longest that the fitting keeps a page or a server from its other work. */
const SLICE_MS = 50;

/** The only questions about reading that arrays leave open. */
const READING_OPTIONS = ['observedInNull', 'sharedNull'];

function assertApplicable(settings: SettingsLayer, hasOneNull: boolean): void {
  const forFiles = Object.keys(layerOfScope(settings, 'reading')).find((key) => !READING_OPTIONS.includes(key));
  if (forFiles) throw new InputError(`The option ${forFiles} says how to read a file, so only analyzeFile takes it.`);
  if (settings.method === 'computed' || settings.standardError !== undefined)
    throw new InputError('The method computed and its standardError need the raw data, which only analyzeFile reads.');
  if (settings.sharedNull && !hasOneNull)
    throw new InputError('sharedNull needs one null for all tests: give permuted as a flat array.');
}

/**
 * Refines the p-values of permutation tests that are held in arrays. It needs no Node module, so it also runs in a browser.
 *
 * @param input The observed and the permuted statistics, with any options.
 * @returns What the command line's JSON export gives for the same numbers.
 * @throws Rejects with an `Error` that names the place and the cause, if the data or an option cannot be used.
 * @example
 * const { tests, findings } = await analyze({ observed: [5.1, 0.3], permuted: [nullA, nullB], sampleSize: 30 });
 * console.log(tests[0].p, tests[0].pAdjusted);
 */
export function analyze(input: ArrayInput): Promise<Result> {
  return withAdvice(async () => {
    assertObject(input, 'analyze takes one object, such as { observed, permuted }.');
    const { observed, permuted, ids, ...options } = input;
    const flags = checkedSettings(options);
    const values = checkedObserved(observed);
    const nulls = checkedNulls(permuted, values.length);
    assertApplicable(flags, !Array.isArray(nulls));
    const setup = new Setup({ path: ARRAYS_NAME, flags, skipsFarBounds: true }, { formatVersion: 1 });
    const dataset = openArrays({ values, names: checkedIds(ids, values.length) }, nulls, setup.reading.options);
    return toResult(await new Pipeline({ runsOnce: true, sliceMs: SLICE_MS }).run(new Source(dataset), setup));
  });
}
