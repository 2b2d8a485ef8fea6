import type { Choice } from '../settings';
import { largestSize, withoutOffset } from './arithmetic';

/** Two prints of one distance differ by less than this share of the largest, if they have six digits. */
const PRINT_ROUNDING = 1e-5;
/** A distance of a sample from itself may be this share of the largest, as √(1 − r²) is after rounding. */
const DIAGONAL_ROUNDING = 1e-7;

/** The relative error of a distance. It was worked out from differences, which magnify the error of the data. */
export const DISTANCE_ERROR = 1e-10;

interface Distance extends Choice {
  /** What is compared of a feature. */
  readonly read: (feature: Float64Array) => Float64Array;
  readonly isOfSquares?: boolean;
  /** From the sum of two samples' differences, and the sum of their values. */
  readonly finish: (apart: number, total: number) => number;
}

const brayCurtis = (apart: number, total: number): number => apart / total;

/** By way of Bray–Curtis, as in vegan, so that the same distances are tied. */
const jaccard = (apart: number, total: number): number =>
  (2 * brayCurtis(apart, total)) / (1 + brayCurtis(apart, total));

const abundances = (feature: Float64Array): Float64Array => feature.map((value) => (value < 0 ? NaN : value));

const KNOWN_DISTANCES: readonly Distance[] = [
  { name: 'bray-curtis', description: 'Bray–Curtis dissimilarity', read: abundances, finish: brayCurtis },
  {
    name: 'jaccard',
    description: 'Jaccard distance of presence and absence',
    read: (feature) => abundances(feature).map(Math.sign),
    finish: jaccard,
  },
  {
    name: 'quantitative-jaccard',
    description: 'Jaccard distance of abundances, as vegan gives by default',
    read: abundances,
    finish: jaccard,
  },
  {
    name: 'euclidean',
    description: 'Euclidean distance',
    read: (feature) => withoutOffset(feature).values,
    isOfSquares: true,
    finish: Math.sqrt,
  },
];

export const DISTANCES: readonly Choice[] = KNOWN_DISTANCES;

export interface DistanceAccumulator {
  add(feature: Float64Array): void;
  /** n × n, by rows. NaN for two empty samples, and for a sample with a missing value or a negative abundance. */
  finish(): Float64Array;
}

/** Takes one feature at a time, so that the table need not be in memory. */
export function distanceAccumulator(name: string, sampleCount: number): DistanceAccumulator {
  const distance = KNOWN_DISTANCES.find((entry) => entry.name === name);
  if (!distance) throw new Error(`There is no distance named ${name}.`);
  const apart = new Float64Array((sampleCount * (sampleCount - 1)) / 2);
  const totals = new Float64Array(sampleCount);
  return {
    add(feature: Float64Array): void {
      const values = distance.read(feature);
      for (let row = 0, at = 0; row < sampleCount; at += row++) {
        const value = values[row];
        totals[row] += value;
        if (distance.isOfSquares)
          for (let other = 0; other < row; other++)
            apart[at + other] += (value - values[other]) * (value - values[other]);
        else for (let other = 0; other < row; other++) apart[at + other] += Math.abs(value - values[other]);
      }
    },
    finish(): Float64Array {
      const pairs = new Float64Array(apart.length);
      for (let row = 0, at = 0; row < sampleCount; row++)
        for (let other = 0; other < row; other++, at++)
          pairs[at] = distance.finish(apart[at], totals[row] + totals[other]);
      return matrixOfPairs(pairs, sampleCount);
    },
  };
}

/** A value for each two samples: the mean of the matrix's two, by the rows of its lower triangle. */
export function pairsOfMatrix(matrix: Float64Array, count: number): Float64Array {
  const pairs = new Float64Array((count * (count - 1)) / 2);
  for (let row = 0, at = 0; row < count; row++)
    for (let other = 0; other < row; other++)
      pairs[at++] = (matrix[row * count + other] + matrix[other * count + row]) / 2;
  return pairs;
}

/** The symmetric matrix of such values, with zeros on its diagonal. */
export function matrixOfPairs(pairs: Float64Array, count: number): Float64Array {
  const matrix = new Float64Array(count * count);
  for (let row = 0, at = 0; row < count; row++)
    for (let other = 0; other < row; other++) matrix[row * count + other] = matrix[other * count + row] = pairs[at++];
  return matrix;
}

export interface DistanceFault {
  /** Counted from 0. */
  readonly row: number;
  readonly column: number;
  readonly cause: 'missing' | 'negative' | 'diagonal' | 'asymmetric';
}

/** The first cell that keeps a square matrix from being one of distances. */
export function distanceFault(matrix: Float64Array): DistanceFault | undefined {
  const count = Math.sqrt(matrix.length);
  const missing = matrix.findIndex((value) => !Number.isFinite(value));
  if (missing >= 0) return { row: Math.floor(missing / count), column: missing % count, cause: 'missing' };
  const largest = largestSize(matrix);
  for (let row = 0; row < count; row++) {
    if (Math.abs(matrix[row * count + row]) > DIAGONAL_ROUNDING * largest)
      return { row, column: row, cause: 'diagonal' };
    for (let column = 0; column < count; column++) {
      const value = matrix[row * count + column];
      if (value < -DIAGONAL_ROUNDING * largest) return { row, column, cause: 'negative' };
      if (Math.abs(value - matrix[column * count + row]) > PRINT_ROUNDING * largest)
        return { row, column, cause: 'asymmetric' };
    }
  }
  return undefined;
}
