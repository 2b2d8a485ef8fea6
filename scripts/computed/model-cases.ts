import { computeAtOnce, type ComputeJob } from '../../src/engine/computed/compute-p';
import { distanceAccumulator } from '../../src/engine/computed/distances';
import { plainScore } from '../../src/engine/computed/plain-score';
import type { Scheme, Term, TestData, TestModel } from '../../src/engine/computed/statistic';
import { compileAsGiven } from '../../src/engine/computed/statistics/list';
import type { Random } from '../../src/engine/random';
import { type Case, jobFor } from './cases';
import { chanceByTables, subsetSumLaw, twoSidedChance } from './exact-laws';

type Family = (random: Random, effect: number) => Case;

const SCHEMES: readonly Scheme[] = ['freedman-lane', 'labels', 'response'];

const groups = (values: number[]): Term => ({ kind: 'groups', values: Float64Array.from(values) });
const numbers = (values: number[]): Term => ({ kind: 'numbers', values: Float64Array.from(values) });
const ofSizes = (...sizes: number[]): number[] => sizes.flatMap((size, group) => new Array<number>(size).fill(group));
const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function distancesOf(name: string, features: number[][]): Float64Array {
  const accumulator = distanceAccumulator(name, features[0].length);
  for (const feature of features) accumulator.add(Float64Array.from(feature));
  return accumulator.finish();
}

function testOf(
  statistic: string,
  response: number[] | Float64Array,
  model: Partial<TestModel>,
  variant = 0,
): TestData {
  const count = Array.isArray(response) ? response.length : Math.sqrt(response.length);
  const whole = { tested: [], blocks: new Int32Array(count), ...model };
  return { statistic, variant, response: Float64Array.from(response), model: whole };
}

const jobOf = (test: TestData): ComputeJob =>
  jobFor(test.statistic, [], { test, alternative: test.statistic === 'linear-t' ? 'two-sided' : 'greater' });

const enumerated = (test: TestData): Case => ({
  job: jobOf(test),
  p: Math.exp(computeAtOnce({ ...jobOf(test), mostEnumerated: Infinity })?.logP ?? NaN),
});

/** Exact at any depth, for samples of a few kinds in seats of a few classes. Samples of one kind must be alike in all that moves. */
function byTables(test: TestData, kinds: number[]): Case {
  const compiled = compileAsGiven(test);
  if (typeof compiled === 'string') throw new Error(`The simulated ${test.statistic} has the fault ${compiled}.`);
  const placesOf = (codes: number[]): number[][] =>
    Array.from({ length: Math.max(...codes) + 1 }, (_, code) => [...codes.keys()].filter((at) => codes[at] === code));
  const [seats, pools] = [placesOf([...compiled.classes]), placesOf(kinds)];
  const samples = new Int32Array(kinds.length);
  const scoreOf = (seated: number[][]): number => {
    const taken = pools.map(() => 0);
    seated.forEach((own, group) => own.forEach((kind, at) => (samples[seats[group][at]] = pools[kind][taken[kind]++])));
    const score = plainScore(compiled.score, samples);
    return test.statistic === 'linear-t' ? Math.abs(score) : score;
  };
  const observed = seats.map((own) => own.map((seat) => kinds[seat]));
  return { job: jobOf(test), p: chanceByTables(observed, scoreOf) };
}

/** Each sample's kind is its expected one with this chance, and otherwise 0. One sample is of a rare kind, `rare`. */
const kindsNear = ({ uniform }: Random, expected: number[], chance: number, rare: number): number[] =>
  expected.map((kind, at) => (at === 0 ? rare : at === expected.length - 1 || uniform() < chance ? kind : 0));

/** A first batch of controls alone, then a second batch with these many samples of each group. */
function confounded(first: number, ...sizes: number[]): { labels: number[]; batches: number[] } {
  return { labels: [...ofSizes(first), ...ofSizes(...sizes)], batches: ofSizes(first, total(sizes)) };
}

/** Sparse, skewed counts of twelve taxa, half of which rise with `signal` and half of which fall. */
const community = ({ exponential }: Random, signal: number[]): number[][] => [
  signal.map(() => 1),
  ...Array.from({ length: 12 }, (_, taxon) =>
    signal.map((value) => Math.floor(exponential() * Math.exp(taxon % 2 ? value : 1 - value))),
  ),
];

/** The distances between samples that are copies of four communities. */
const copies = (random: Random, kinds: number[]): Float64Array =>
  distancesOf(
    'bray-curtis',
    community(random, [0, 1, 2, 3]).map((taxon) => kinds.map((kind) => taxon[kind])),
  );

function linearFamilies(scheme: Scheme): [string, Family][] {
  // Permuting the labels of a few samples gives too few labellings to split.
  const isLarger = scheme === 'labels';
  const skewed =
    (statistic: string, sizes: number[], more: Partial<TestModel> = {}): Family =>
    (random, effect) => {
      const labels = ofSizes(...sizes);
      const ages = labels.map((label) => label / 2 + random.exponential());
      const response = labels.map((label, at) => (4 + 8 * effect) * label + ages[at] + random.exponential());
      return enumerated(
        testOf(statistic, response, { tested: [groups(labels)], covariates: [numbers(ages)], scheme, ...more }),
      );
    };
  const sparse: Family = (random, effect) => {
    const { labels, batches } = confounded(16, 26, 18);
    const kinds = kindsNear(random, labels, 0.55 + 0.35 * effect, 2);
    const response = kinds.map((kind) => [0, 1, 3][kind]);
    const test = testOf('linear-t', response, { tested: [groups(labels)], covariates: [groups(batches)], scheme });
    return byTables(test, scheme === 'response' ? kinds : kinds.map((kind, at) => 2 * kind + batches[at]));
  };
  const tied: Family = (random, effect) => {
    const { labels, batches } = confounded(5, 16, 7, 5);
    const response = kindsNear(random, labels.map(Math.sign), 0.75 + 0.2 * effect, 0);
    const test = testOf('linear-f', response, { tested: [groups(labels)], covariates: [groups(batches)], scheme });
    return byTables(test, scheme === 'response' ? response : response.map((kind, at) => 2 * kind + batches[at]));
  };
  const blocks = Int32Array.from({ length: isLarger ? 24 : 12 }, (_, at) => at % (isLarger ? 3 : 2));
  const prior = { freedom: 4, variance: 0.5 };
  return [
    [`Linear t, ${scheme}, skewed, enumerated`, skewed('linear-t', isLarger ? [12, 8] : [5, 4])],
    [`Linear t, ${scheme}, in blocks, enumerated`, skewed('linear-t', isLarger ? [12, 12] : [6, 6], { blocks })],
    [`Moderated t, ${scheme}, enumerated`, skewed('linear-t', isLarger ? [12, 8] : [5, 4], { prior })],
    [`Linear F, ${scheme}, skewed, enumerated`, skewed('linear-f', isLarger ? [4, 5, 5] : [2, 3, 4])],
    [`Linear t, ${scheme}, sparse, 60 samples`, sparse],
    [`Linear F, ${scheme}, tied, 33 samples`, tied],
  ];
}

const ofCommunities =
  (statistic: string, distance: string, sizes: number[], more: Partial<TestModel> = {}): Family =>
  (random, effect) => {
    const labels = ofSizes(...sizes);
    const counts = community(
      random,
      labels.map((label) => (1 + effect) * label),
    );
    return enumerated(testOf(statistic, distancesOf(distance, counts), { tested: [groups(labels)], ...more }));
  };

const ofCopies =
  (statistic: string, sizes: number[]): Family =>
  (random, effect) => {
    const labels = ofSizes(...sizes);
    const kinds = kindsNear(random, labels, 0.6 + 0.35 * effect, 3);
    return byTables(testOf(statistic, copies(random, kinds), { tested: [groups(labels)] }), kinds);
  };

const sequential =
  (scheme: Scheme, place: 'covariates' | 'later'): Family =>
  (random, effect) => {
    const { labels, batches } = confounded(8, 18, 14);
    const kinds = kindsNear(random, labels, 0.6 + 0.35 * effect, 3);
    const test = testOf('permanova', copies(random, kinds), {
      tested: [groups(labels)],
      [place]: [groups(batches)],
      scheme,
    });
    return byTables(test, scheme === 'response' ? kinds : kinds.map((kind, at) => 2 * kind + batches[at]));
  };

/** On one line, PERMANOVA's F rises with how far one group's sum lies from its mean. */
const onALine: Family = ({ exponential }, effect) => {
  const labels = ofSizes(60, 40);
  const values = labels.map((label) => Math.floor(4 * (exponential() + (1 + 2 * effect) * label)));
  const job = jobOf(testOf('permanova', distancesOf('euclidean', [values]), { tested: [groups(labels)] }));
  return { job, p: twoSidedChance(subsetSumLaw(values, 40), total(values.slice(60)), 0.4 * total(values)) };
};

const mantelOfNine =
  (variant: number): Family =>
  (random, effect) => {
    const places = Array.from({ length: 9 }, () => (1.5 + effect) * random.exponential());
    const matrix = distancesOf('euclidean', [places]);
    return enumerated(testOf('mantel', distancesOf('bray-curtis', community(random, places)), { matrix }, variant));
  };

const SITES = ofSizes(16, 12, 8);
const BETWEEN_SITES = distancesOf('euclidean', [SITES.map((site) => site * site), SITES.map((site) => site % 2)]);

/** Models and distances, shaped like `FAMILIES`. */
export const MODEL_FAMILIES: Readonly<Record<string, Family>> = {
  ...Object.fromEntries(SCHEMES.flatMap(linearFamilies)),
  'PERMANOVA, sparse, enumerated, 8 against 13': ofCommunities('permanova', 'bray-curtis', [13, 8]),
  'PERMANOVA, Jaccard, enumerated, groups of 4, 5 and 5': ofCommunities('permanova', 'jaccard', [4, 5, 5]),
  'PERMANOVA, in blocks, enumerated': ofCommunities('permanova', 'bray-curtis', [12, 12], {
    blocks: Int32Array.from({ length: 24 }, (_, at) => at % 3),
  }),
  'PERMANOVA, sequential, enumerated, 12 samples': ofCommunities('permanova', 'bray-curtis', [6, 6], {
    covariates: [groups([0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1])],
  }),
  'PERMANOVA, skewed, on a line, 60 against 40': onALine,
  'PERMANOVA, tied, groups of 20, 12 and 10': ofCopies('permanova', [20, 12, 10]),
  'PERMANOVA, first of two terms, 40 samples': sequential('response', 'later'),
  'PERMANOVA, second of two terms, 40 samples': sequential('response', 'covariates'),
  'PERMANOVA, freedman-lane, 40 samples': sequential('freedman-lane', 'covariates'),
  'ANOSIM, Jaccard, enumerated, groups of 4, 5 and 5': ofCommunities('anosim', 'jaccard', [4, 5, 5]),
  'ANOSIM, tied, groups of 20, 12 and 10': ofCopies('anosim', [20, 12, 10]),
  'Mantel, skewed, enumerated, 9 samples': mantelOfNine(0),
  'Mantel by ranks, enumerated, 9 samples': mantelOfNine(1),
  'Mantel, tied, 36 samples at 3 sites': (random, effect) => {
    const kinds = kindsNear(random, SITES, 0.6 + 0.35 * effect, 3);
    return byTables(testOf('mantel', copies(random, kinds), { matrix: BETWEEN_SITES }), kinds);
  },
  'Moran, skewed, enumerated, 9 samples': ({ uniform, exponential }, effect) => {
    const places = [0, 1].map(() => Array.from({ length: 9 }, uniform));
    const response = places[0].map((east) => Math.exp(2 * east) + (1 - effect) * exponential());
    return enumerated(testOf('moran', response, { matrix: distancesOf('euclidean', places) }, 3));
  },
  'Moran, sparse, 36 samples at 3 sites': (random, effect) => {
    const kinds = kindsNear(random, SITES, 0.6 + 0.35 * effect, 3);
    const matrix = BETWEEN_SITES.map((distance, cell) => (cell % (SITES.length + 1) ? Math.exp(-distance) : 0));
    return byTables(testOf('moran', kinds, { matrix }), kinds);
  },
};
