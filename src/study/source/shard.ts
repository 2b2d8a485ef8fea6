import { type Dataset, forEachTest } from '../../formats/dataset';
import { fingerprintData, formatFingerprint } from '../tables/fingerprint';

/** `part` counts from 1. */
export interface Shard {
  readonly part: number;
  readonly of: number;
}

/** Neighbouring tests, so that a shard reads only its own stretch of a file. */
export const rangeOf = ({ part, of }: Shard, count: number): [from: number, to: number] => [
  Math.floor(((part - 1) * count) / of),
  Math.floor((part * count) / of),
];

/** Marks the tests of other shards to be skipped. */
export function onlyShard(variantOf: Int32Array, shard: Shard): Int32Array {
  const [from, to] = rangeOf(shard, variantOf.length);
  return variantOf.fill(-1, 0, from).fill(-1, to);
}

/** Which test a saved re-fit belongs to can depend on its namesakes in other shards. */
export function surveyTests(dataset: Dataset): { ids: string[]; fingerprints: string[] } {
  const survey = { ids: new Array<string>(), fingerprints: new Array<string>() };
  forEachTest(dataset, ({ id, observed, permuted }) => {
    survey.ids.push(id);
    survey.fingerprints.push(formatFingerprint(fingerprintData(observed, permuted)));
  });
  return survey;
}
