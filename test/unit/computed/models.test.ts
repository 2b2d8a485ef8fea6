import { describe, expect, it } from 'vitest';
import { jobFor } from '../../../scripts/computed/cases';
import { orthonormalBasis, residualOf } from '../../../src/engine/computed/basis';
import { computeAtOnce } from '../../../src/engine/computed/compute-p';
import { distanceAccumulator, distanceFault, DISTANCES } from '../../../src/engine/computed/distances';
import { plainScore } from '../../../src/engine/computed/plain-score';
import type { CompiledTest, TestData } from '../../../src/engine/computed/statistic';
import { compileAsGiven, compileTest, TEST_STATISTICS } from '../../../src/engine/computed/statistics/list';
import { createRandom } from '../../../src/engine/random';
import fromR from '../../fixtures/computed/models.json';
import fromSciPy from '../../fixtures/computed/scipy.json';

/** A test whose data are named columns and matrices of the fixture. */
type Given = Partial<(typeof fromR.cases)[number]>;

const termOf = (name: string) => ({
  kind: fromR.factors.includes(name) ? ('groups' as const) : ('numbers' as const),
  values: Float64Array.from(fromR.columns[name]),
});

function testOf({
  statistic,
  variant,
  response,
  tested,
  covariates,
  later,
  blocks,
  scheme,
  prior,
  matrix,
}: Given): TestData {
  const values = Float64Array.from(fromR.columns[response] ?? fromR.matrices[response]);
  const model = {
    tested: (tested ?? []).map(termOf),
    covariates: covariates?.map(termOf),
    later: later?.map(termOf),
    blocks: blocks ? Int32Array.from(fromR.columns[blocks]) : new Int32Array(7),
    scheme,
    prior: prior && { freedom: prior.freedom === 'Inf' ? Infinity : prior.freedom, variance: prior.variance },
    matrix: matrix && Float64Array.from(fromR.matrices[matrix]),
  };
  return { statistic, variant, response: values, model };
}

const CASES = fromR.cases.map((given) => ({
  ...given,
  name: JSON.stringify({ ...given, forms: undefined, p: undefined }).replace(/"\w+":|["{}]/g, ''),
  test: testOf(given),
}));

const formsOf = (test: TestData) => {
  const { forms, score } = compileTest(test) as CompiledTest;
  return forms.map((form) => form(plainScore(score)));
};

/** The score of every labelling. Each class takes its samples in one order only, so wrong classes give a wrong law. */
function everyScore({ score, blocks, classes }: CompiledTest) {
  const scores: number[] = [];
  const seat = (samples: number[]) => {
    const at = samples.length;
    if (at === blocks.length) return scores.push(plainScore(score, samples));
    const least = samples.findLast((_, other) => classes[other] === classes[at] && blocks[other] === blocks[at]) ?? -1;
    for (let sample = least + 1; sample < blocks.length; sample++)
      if (blocks[sample] === blocks[at] && !samples.includes(sample)) seat([...samples, sample]);
  };
  seat([]);
  return scores;
}

const ALTERNATIVES = { greater: 'greater', less: 'less', absolute: 'two-sided' } as const;

const exactP = (test: TestData, form: number, region: string) =>
  Math.exp(
    computeAtOnce(jobFor('', [], { test, form, alternative: ALTERNATIVES[region], mostEnumerated: undefined })).logP,
  );

function shuffled({ response, model, ...rest }: TestData, seed: number): TestData {
  const { uniform } = createRandom(seed);
  const count = model.blocks.length;
  const keys = Array.from(model.blocks, uniform);
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const moved = (values) =>
    values?.map((_, at) =>
      values.length === count ? values[order[at]] : values[order[Math.floor(at / count)] * count + order[at % count]],
    );
  const [tested, covariates, later] = [model.tested, model.covariates, model.later].map((terms) =>
    terms?.map((term) => ({ ...term, values: moved(term.values) })),
  );
  return {
    ...rest,
    response: moved(response),
    model: { ...model, tested, covariates, later, blocks: moved(model.blocks), matrix: moved(model.matrix) },
  };
}

it('has an outside value for every form and variant of every statistic', () => {
  const given = [...fromSciPy, ...CASES];
  for (const { name, forms, variants = [''] } of TEST_STATISTICS) {
    const own = given.filter(({ statistic }) => statistic === name);
    const checked = own.flatMap(({ form, forms }) => form ?? [...forms.keys()]);
    expect(new Set(checked), name).toEqual(new Set(forms.keys()));
    expect(new Set(own.map(({ variant }) => variant ?? 0)), name).toEqual(new Set(variants.keys()));
  }
});

describe.each(CASES)('$name', ({ test, form = 0, forms, p }) => {
  it('gives R’s value', () => {
    expect(formsOf(test).slice(form, form + forms.length)).toEqual(
      forms.map((value) => (value === 'NA' ? NaN : expect.closeTo(value, 9))),
    );
  });

  it('has R’s law over all permutations', () => {
    for (const [region, chance] of Object.entries(p))
      expect(exactP(test, form, region), region).toBeCloseTo(chance, 12);
  });

  it('compiles alike in any order of the samples', () => {
    const plain = (each: TestData) => {
      const { score, classes, blocks } = compileTest(each) as CompiledTest;
      return JSON.stringify([score, classes, blocks]);
    };
    for (const seed of [1, 2, 3]) expect(plain(shuffled(test, seed))).toBe(plain(test));
  });
});

it('knows the mean score wherever it gives one', () => {
  const known = CASES.map(({ test }) => compileTest(test) as CompiledTest).filter(
    ({ meanScore }) => meanScore !== undefined,
  );
  expect(new Set(known.map(({ score }) => score.kind))).toEqual(new Set(['sums', 'pairs']));
  for (const compiled of known) {
    const scores = everyScore(compiled);
    expect(compiled.meanScore).toBeCloseTo(scores.reduce((sum, score) => sum + score) / scores.length, 9);
  }
});

describe('a large offset', () => {
  const raised = (values: Float64Array) => values.map((value) => Number((1e9 + value).toFixed(1)));
  const raisedTerms = (terms) =>
    terms?.map((term) => (term.kind === 'numbers' ? { ...term, values: raised(term.values) } : term));

  // The unrounded variants of the signed ranks are meant to depend on how the values are stored.
  it.each(CASES.filter(({ statistic, variant }) => statistic !== 'signed-rank' || variant % 2 === 0))(
    'changes neither the value nor the ties of $name',
    ({ test, form = 0, p }) => {
      const { response, model } = test;
      const moved = {
        ...test,
        response: response.length === model.blocks.length ? raised(response) : response,
        model: { ...model, tested: raisedTerms(model.tested), covariates: raisedTerms(model.covariates) },
      };
      expect(formsOf(moved)[form]).toBeCloseTo(formsOf(test)[form], 10);
      expect(exactP(moved, form, 'greater')).toBeCloseTo(p.greater, 12);
    },
  );
});

describe('the simplest score', () => {
  const scoreOf = (given) =>
    (compileAsGiven(testOf({ response: 'y', tested: ['status'], ...given })) as CompiledTest).score;

  it.each(['freedman-lane', 'labels', 'response'])('is one group’s sum under %s, if no covariate moves', (scheme) => {
    for (const more of [{}, { prior: { freedom: 4, variance: 2 } }, { covariates: ['batch'], blocks: 'batch' }])
      expect(scoreOf({ statistic: 'linear-t', scheme, ...more })).toMatchObject({
        finish: { kind: 'sum' },
        weights: [termOf('status').values],
      });
  });
});

it.each([
  ['collinear', { statistic: 'linear-t', tested: ['months'], covariates: ['age'] }],
  ['collinear', { statistic: 'linear-f', tested: ['second'], covariates: ['group'] }],
  ['collinear', { statistic: 'linear-f', tested: ['group'], covariates: ['third'], scheme: 'labels' }],
  ['collinear', { statistic: 'permanova', response: 'jaccard', tested: ['third'], covariates: ['group'] }],
  ['collinear', { statistic: 'f', variant: 1, tested: ['batch'], blocks: 'batch' }],
  ['explained', { statistic: 'linear-t', response: 'months', covariates: ['age'], scheme: 'response' }],
  ['explained', { statistic: 'permanova', response: 'sites', tested: ['age'], covariates: ['status'] }],
  ['too-few-values', { statistic: 'linear-t', response: 'sparse', covariates: ['group', 'age', 'y', 'batch'] }],
  ['unsupported-scheme', { statistic: 'linear-f', later: ['age'], scheme: 'labels' }],
  ['unsupported-scheme', { statistic: 'permanova', response: 'jaccard', covariates: ['age'], scheme: 'labels' }],
])('finds the fault %s in %j', (fault, given) => {
  expect(compileTest(testOf({ response: 'y', tested: ['status'], ...given }))).toBe(fault);
});

it.each(TEST_STATISTICS)('refuses constant, single and unlabelled samples for $name', ({ name, needs }) => {
  const faultOf = (values: number[], labels: number[]) => {
    const apart = (of: number[]) => Float64Array.from(of.flatMap((a) => of.map((b) => Math.abs(a - b))));
    return compileTest({
      statistic: name,
      response: needs.startsWith('distance') ? apart(values) : Float64Array.from(values),
      model: {
        tested: [{ kind: 'groups', values: Float64Array.from(labels) }],
        blocks: Int32Array.from(values, (_, at) => at >> 1),
        matrix: apart(labels),
      },
    });
  };
  expect(faultOf([], [])).toBe('too-few-values');
  expect(faultOf([1], [1])).toBe('too-few-values');
  expect(faultOf([1, 2, 4, 8], [1, 1, 1, 1])).toBe('one-group');
  expect(faultOf([3, 3, 3, 3], [0, 1, 0, 1])).toBe('constant');
});

it('gives lm’s residuals, without the collinear columns', () => {
  const basis = orthonormalBasis(['age', 'months', 'group', 'third'].map(termOf), 7);
  expect(basis).toHaveLength(4);
  expect([...residualOf(termOf('y').values, basis)]).toEqual(fromR.residuals.map((value) => expect.closeTo(value, 12)));
});

describe('distances', () => {
  const distancesOf = (name: string, features: number[][]) => {
    const accumulator = distanceAccumulator(name, features[0].length);
    for (const feature of features) accumulator.add(Float64Array.from(feature));
    return accumulator.finish();
  };

  it.each(DISTANCES)('are vegan’s: $name', ({ name }) => {
    const distances = distancesOf(name, fromR.features);
    expect([...distances]).toEqual(fromR.matrices[name].map((value) => expect.closeTo(value, 13)));
    expect(distanceFault(distances)).toBeUndefined();
  });

  it('are undefined between empty samples, and for negative abundances', () => {
    expect([...distancesOf('bray-curtis', [[0, 0, 2]])]).toEqual([0, NaN, 1, NaN, 0, 1, 1, 1, 0]);
    expect([...distancesOf('jaccard', [[1, -1]])]).toEqual([0, NaN, NaN, 0]);
  });

  it('keep their ties at a large offset', () => {
    const distances = distancesOf('euclidean', [[1000000000.1, 1000000000.2, 1000000000.3]]);
    expect([distances[1], distances[5]]).toEqual([0.1, 0.1]);
  });

  it.each([
    [[0, 1, NaN, 0], { row: 1, column: 0, cause: 'missing' }],
    [[0, -1, -1, 0], { row: 0, column: 1, cause: 'negative' }],
    [[0, 1, 1, 1], { row: 1, column: 1, cause: 'diagonal' }],
    [[0, 0.5, 0.6, 0], { row: 0, column: 1, cause: 'asymmetric' }],
    [[1e-16, 0.333333, 0.333334, 0], undefined],
  ])('are checked in %j', (matrix, fault) => {
    expect(distanceFault(Float64Array.from(matrix))).toEqual(fault);
  });
});
