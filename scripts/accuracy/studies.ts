import { createRandom, type Random } from '../../src/engine/random';
import { chiSquare, fisher, folded, lognormal, maximum, normal, scaled, student } from './continuous-laws';
import { discrete, groupSum, poisson, pooledT, twoSided } from './discrete-laws';
import { drawNull, type NullLaw } from './family';

/** A file of tests whose tails are known exactly. Large values are the extreme ones. */
export interface Study {
  readonly nulls: readonly Float64Array[];
  /** Built when asked for, since an exact permutation law takes a while. */
  readonly lawOf: (test: number) => NullLaw;
  readonly sampleSize: number;
}

export type StudyMaker = (tests: number, permutations: number, seed: number) => Study;

/** Every test draws its null by itself. */
function independent(lawFor: (test: number, random: Random) => NullLaw): StudyMaker {
  return (tests, permutations, seed) => {
    const random = createRandom(seed);
    const laws = Array.from({ length: tests }, (_, test) => lawFor(test, random));
    return { nulls: laws.map((law) => drawNull(law, permutations, random)), lawOf: (at) => laws[at], sampleSize: 30 };
  };
}

/** |z| statistics, any two of which are correlated by `correlation`. */
function correlated(correlation: number): StudyMaker {
  return (tests, permutations, seed) => {
    const random = createRandom(seed);
    const common = drawNull(normal, permutations, random);
    const draw = (z: number): number =>
      Math.abs(Math.sqrt(correlation) * z + Math.sqrt(1 - correlation) * random.normal());
    return {
      nulls: Array.from({ length: tests }, () => common.map(draw)),
      lawOf: () => folded(normal),
      sampleSize: 30,
    };
  };
}

type Feature = (samples: number, random: Random) => number[];

/** Two groups, with one set of permutations for all features, which hold whole numbers so that their laws are exact. */
function permuted(first: number, second: number, statistic: 't' | 'difference', feature: Feature): StudyMaker {
  return (tests, permutations, seed) => {
    const random = createRandom(seed);
    const samples = first + second;
    const groups = Array.from({ length: permutations }, () => {
      const keys = Array.from({ length: samples }, random.uniform);
      return [...keys.keys()].sort((a, b) => keys[a] - keys[b]).slice(0, first);
    });
    const features = Array.from({ length: tests }, () => feature(samples, random));
    const nulls = features.map((scores) => {
      const centre = scores.reduce((sum, score) => sum + score) / samples;
      const squares = scores.reduce((sum, score) => sum + (score - centre) ** 2, 0);
      return Float64Array.from(groups, (group) => {
        const difference = Math.abs(group.reduce((sum, sample) => sum + scores[sample], 0) - first * centre);
        const explained = (difference ** 2 * samples) / (first * second);
        return statistic === 't' ? Math.sqrt(((samples - 2) * explained) / (squares - explained)) : difference;
      });
    });
    const lawOf = (test: number): NullLaw =>
      statistic === 't' ? pooledT(features[test], first) : discrete(groupSum(features[test], first), twoSided);
    return { nulls, lawOf, sampleSize: Math.min(first, second) };
  };
}

function wholeScores(values: readonly number[], range: number): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => Math.round((range * (value - least)) / (most - least)));
}

/** Nearly normal, with a skew of its own. */
const expression: Feature = (samples, random) => {
  const skew = 0.05 + 0.5 * random.uniform() ** 2;
  return wholeScores(
    Array.from({ length: samples }, () => Math.exp(skew * random.normal())),
    40 + 160 * random.uniform(),
  );
};

/** From 10% to 90% zeros, and skewed counts elsewhere. */
const sparseCounts: Feature = (samples, random) => {
  const present = Math.ceil(samples * (0.1 + 0.8 * random.uniform()));
  const counts = Array.from({ length: samples }, (_, at) => (at < present ? Math.exp(random.normal()) : 0));
  const keys = counts.map(random.uniform);
  return wholeScores(
    [...keys.keys()].sort((a, b) => keys[a] - keys[b]).map((at) => counts[at]),
    100,
  );
};

/** One feature in ten has a sample that lies far out. */
const withOutliers: Feature = (samples, random) => {
  const values = Array.from({ length: samples }, random.normal);
  if (random.uniform() < 0.1) values[Math.floor(samples * random.uniform())] = 6 + 10 * random.uniform();
  return wholeScores(values, 150);
};

export const STUDIES: Readonly<Record<string, StudyMaker>> = {
  'expression, t, 20 against 20': permuted(20, 20, 't', expression),
  'expression, t, 10 against 40': permuted(10, 40, 't', expression),
  'expression, mean differences': permuted(25, 25, 'difference', expression),
  'sparse counts, t': permuted(25, 45, 't', sparseCounts),
  'a tenth with an outlier, t': permuted(18, 30, 't', withOutliers),
  'F(3, 40)': independent(() => fisher(3, 40)),
  'chi-square, mixed scales': independent((_, random) => scaled(chiSquare(2), Math.exp(2 * random.normal()))),
  'normal, scales 5% apart': independent((_, random) => scaled(normal, Math.exp(0.05 * random.normal()))),
  'lognormal, mixed shapes': independent((_, random) => lognormal(0.1 + 0.6 * random.uniform())),
  'Poisson, mixed means': independent((_, random) => discrete(poisson(3 + 40 * random.uniform()))),
  'two kinds: |z| and chi-square': independent((test) => (test % 2 ? folded(normal) : chiSquare(3))),
  'two kinds: |z| and |t(10)|': independent((test) => folded(test % 2 ? normal : student(10))),
  'a twentieth |t(5)| among |z|': independent((test) => folded(test % 20 ? normal : student(5))),
  'maxima of 100': independent(() => maximum(normal, 100)),
  'correlated by 0.5': correlated(0.5),
  'correlated by 0.95': correlated(0.95),
};

/** One test in twenty is of another kind. Those come first. */
function mixed(usual: StudyMaker, unusual: StudyMaker): StudyMaker {
  return (tests, permutations, seed) => {
    const count = unusualCount(tests);
    const [few, rest] = [unusual(count, permutations, seed), usual(tests - count, permutations, seed + 500)];
    return {
      nulls: [...few.nulls, ...rest.nulls],
      lawOf: (test) => (test < count ? few.lawOf(test) : rest.lawOf(test - count)),
      sampleSize: few.sampleSize,
    };
  };
}

export const unusualCount = (tests: number): number => Math.ceil(tests / 20);

const symmetric: Feature = (samples, random) => wholeScores(Array.from({ length: samples }, random.normal), 60);

const skewed: Feature = (samples, random) =>
  wholeScores(
    Array.from({ length: samples }, () => Math.exp(1.2 * random.normal())),
    120,
  );

/** Present in one sample of five. */
const rareCounts: Feature = (samples, random) =>
  Array.from({ length: samples }, (_, at) => (at % 5 ? 0 : Math.ceil(-20 * Math.log(1 - random.uniform()))));

const all = (law: NullLaw): StudyMaker => independent(() => law);

export const MIXED_STUDIES: Readonly<Record<string, StudyMaker>> = {
  'dense among sparse, t': mixed(permuted(20, 20, 't', rareCounts), permuted(20, 20, 't', symmetric)),
  'sparse among dense, t': mixed(permuted(25, 45, 't', symmetric), permuted(25, 45, 't', sparseCounts)),
  'skewed among symmetric, t, 8 against 56': mixed(permuted(8, 56, 't', symmetric), permuted(8, 56, 't', skewed)),
  'mostly missing among complete, t': mixed(permuted(30, 30, 't', expression), permuted(9, 11, 't', expression)),
  '|t(5)| among |z|': mixed(all(folded(normal)), all(folded(student(5)))),
  '|z| among |t(5)|': mixed(all(folded(student(5))), all(folded(normal))),
  'maxima of 50 among |z|': mixed(all(folded(normal)), all(maximum(folded(normal), 50))),
  '|z| among maxima of 50': mixed(all(maximum(folded(normal), 50)), all(folded(normal))),
  'F(1, 20) among F(4, 60)': mixed(all(fisher(4, 60)), all(fisher(1, 20))),
  '|t(12)| among |z|': mixed(all(folded(normal)), all(folded(student(12)))),
  'lognormal among chi-square': mixed(all(chiSquare(6)), all(scaled(lognormal(0.55), 5))),
  '15% wider among |z|': mixed(all(folded(normal)), all(scaled(folded(normal), 1.15))),
};
