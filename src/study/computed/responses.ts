import { AITCHISON } from '../../engine/computed/choices';
import { distanceAccumulator, type DistanceFault, distanceFault, DISTANCES } from '../../engine/computed/distances';
import { type Transform, TRANSFORMS } from '../../engine/computed/transforms';
import { inQuotes } from '../../formats/decode/cell-problems';
import { lazy } from '../../formats/decode/input';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import { formatNumber } from '../notation';
import type { RawDataOptions } from './types';

/** What the tests may have been run on. */
export interface ResponseForm {
  /** Follows "on" in a sentence. Absent where the data were tested as they are. */
  readonly wording?: string;
  readonly transform?: Transform;
  /** A value for each sample, the distances between them, or why there are none. */
  readonly of: (feature: Feature) => Feature;
}

/** Each distance is tried with the transforms that are usual for it, since every pair takes a pass over the data. */
const USUAL_TRANSFORMS: Readonly<Record<string, readonly string[]>> = {
  'bray-curtis': ['none', 'shares', 'sqrt', 'hellinger', 'log1p'],
  jaccard: ['none'],
  'quantitative-jaccard': ['none', 'shares'],
  [AITCHISON]: ['clr', 'clr-half', 'clr-plain'],
  euclidean: ['none', 'hellinger', 'log2p1', 'shares'],
};

const DISTANCE_FAULTS: Readonly<Record<DistanceFault['cause'], string>> = {
  missing: 'is missing',
  negative: 'is negative',
  diagonal: 'is not 0',
  asymmetric: 'differs from the one back',
};

function sumsOver(raw: RawData, summed: Transform['summed']): { sums: Float64Array; features: number } {
  const totals = { sums: new Float64Array(raw.sampleCount), features: 0 };
  if (!summed) return totals;
  raw.forEachFeature((feature) => {
    if (typeof feature === 'string') return;
    totals.features++;
    for (let sample = 0; sample < feature.length; sample++)
      if (!Number.isNaN(feature[sample])) totals.sums[sample] += summed(feature[sample]);
  });
  return totals;
}

/** Transforms that divide by the same totals share one pass over the data. */
function transformer(raw: RawData): (transform: Transform) => ResponseForm {
  const known = new Map<Transform['summed'], ReturnType<typeof sumsOver>>();
  return (transform) => ({
    transform,
    wording: transform === TRANSFORMS[0] ? undefined : transform.description,
    of: (feature) => {
      if (typeof feature === 'string' || transform === TRANSFORMS[0]) return feature;
      const totals = known.get(transform.summed) ?? sumsOver(raw, transform.summed);
      known.set(transform.summed, totals);
      const values = transform.apply(feature, totals.sums, totals.features);
      const lost = values.findIndex((value, sample) => !Number.isFinite(value) && !Number.isNaN(feature[sample]));
      return lost < 0
        ? values
        : `${raw.dataName}: the value ${formatNumber(feature[lost])} of the sample ${inQuotes(raw.sampleNames[lost])} has no ${transform.description}.`;
    },
  });
}

const transformsNamed = (names: readonly string[]): Transform[] =>
  names.flatMap((name) => TRANSFORMS.filter((transform) => transform.name === name));

export const featureResponses = (raw: RawData, { transform }: RawDataOptions): ResponseForm[] =>
  (transform === undefined ? TRANSFORMS : transformsNamed([transform])).map(transformer(raw));

/** For a test that names no feature. */
export function eachFeature(raw: RawData, most: number): ResponseForm[] {
  const responses: ResponseForm[] = [];
  raw.forEachFeature((feature, name) => {
    const values = responses.length < most && feature.slice();
    if (values) responses.push({ wording: name, of: () => values });
  });
  return responses;
}

/** The matrix, or why it is no distance. */
export function asDistances(matrix: Float64Array, file: string, { sampleNames }: RawData): Feature {
  const fault = distanceFault(matrix);
  if (!fault) return matrix;
  const [row, column] = [fault.row, fault.column].map((sample) => inQuotes(sampleNames[sample]));
  return `${file} is no matrix of distances: the one from ${row} to ${column} ${DISTANCE_FAULTS[fault.cause]}.`;
}

function distancesOf(raw: RawData, distance: string, { of }: ResponseForm): Feature {
  const accumulator = distanceAccumulator(distance, raw.sampleCount);
  let fault: string | undefined;
  raw.forEachFeature((feature) => {
    const values = fault ?? of(feature);
    if (typeof values === 'string') fault = values;
    else accumulator.add(values);
  });
  return fault ?? asDistances(accumulator.finish(), `What ${raw.dataName} gives`, raw);
}

/** The data themselves if they are a square matrix, or else the distances that can be worked out from them. */
export function distanceResponses(raw: RawData, options: RawDataOptions): ResponseForm[] {
  const { dataMatrix, dataName } = raw;
  if (dataMatrix) return [{ of: lazy(() => asDistances(dataMatrix, dataName, raw)) }];
  const transformed = transformer(raw);
  return Object.entries(USUAL_TRANSFORMS)
    .filter(([name]) => name === (options.distance ?? name))
    .flatMap(([name, usual]) => {
      const isAitchison = name === AITCHISON;
      const stated = options.transform === undefined ? usual : [options.transform];
      const distance = DISTANCES.find((each) => each.name === (isAitchison ? 'euclidean' : name)) ?? DISTANCES[0];
      return transformsNamed(isAitchison ? stated.filter((each) => usual.includes(each)) : stated)
        .map(transformed)
        .map((values) => ({
          wording: `the ${isAitchison ? 'Aitchison distance' : distance.description}${values.wording ? `, from ${values.wording}` : ''}`,
          of: lazy(() => distancesOf(raw, distance.name, values)),
        }));
    });
}
