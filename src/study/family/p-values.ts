import type { Results } from '../results';
import { sharedRows } from '../run/shared-rows';
import type { FileSettings } from '../types';

/** What one result file brings to an adjustment. */
export interface PValues {
  readonly path: string;
  readonly logP: Float64Array;
  readonly logPEmpirical: Float64Array;
  /** Tests with a p-value, and tests with an observed value but no usable null. */
  readonly tested: number;
  readonly withoutNull: number;
  /** Tests that only its null has, and that null's files, which other result files may share. */
  readonly unlisted: number;
  readonly nullKey: string;
  readonly settings: FileSettings;
}

export function pValuesOf(results: Results): PValues {
  const { path, companion } = results.setup.reading;
  const [logP, logPEmpirical] = [0, 1].map(() => sharedRows(results.dataset.count, 1));
  let [tested, withoutNull] = [0, 0];
  for (let index = 0; index < logP.length; index++) {
    logP[index] = results.logP(index);
    const empirical = results.tableOf(index).logPEmpirical(index);
    // A test without a null keeps its reported p-value in both families.
    logPEmpirical[index] = Number.isNaN(empirical) ? logP[index] : empirical;
    if (!Number.isNaN(logP[index])) tested++;
    else if (Number.isFinite(results.tests.observed(index))) withoutNull++;
  }
  const nullKey = JSON.stringify(companion?.role === 'null' ? companion : path);
  return {
    path,
    logP,
    logPEmpirical,
    tested,
    withoutNull,
    unlisted: results.info.unlistedTests ?? 0,
    nullKey,
    settings: results.settings,
  };
}
