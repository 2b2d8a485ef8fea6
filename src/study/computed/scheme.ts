import { sumOfSquares } from '../../engine/computed/arithmetic';
import { orthonormalBasis, residualOf } from '../../engine/computed/basis';
import { SCHEMES } from '../../engine/computed/choices';
import { plainScore } from '../../engine/computed/plain-score';
import type { Scheme, Term, TestModel } from '../../engine/computed/statistic';
import { compileAsGiven } from '../../engine/computed/statistics/list';
import { isFixedByBlocks } from '../../engine/computed/terms';
import { mean } from '../../engine/numeric/sorted';
import { createRandom } from '../../engine/random';
import type { DatasetInfo } from '../../formats/dataset';
import { AmbiguityError } from '../../formats/errors';
import { normalizeName } from '../../formats/vocabulary/names';
import { asPrinted, type CandidateTest, observeProbe } from './candidate';
import { completeModel } from './columns';
import { featureProbes, type RawDataStudy } from './evidence';
import { everyModelOf } from './labellings';
import { printedPrecision, reproducedBy, type Shown } from './reproduce';

/** vegan's adonis names its columns so, and permutes the rows of the distances. */
const ADONIS_COLUMN = /^(?:sums?ofsqs|fmodel|prf)$/;
/** These tools' default. */
const FREEDMAN_LANE_TOOL = /^(?:PALM|FSL)/;
/** The comparison needs more tests than there are samples, and takes the cube of their number in time. */
const MOST_SAMPLES = 400;
const SPARE_TESTS = 10;
const PERMUTATIONS_COMPARED = 60;
/** What single precision leaves of a perfect fit. */
const ARITHMETIC_SQUARED = 1e-13;
/** In ln of a mean square. The file's lies within the first of its own scheme's, and beyond the second of any other's. */
const GAP = { same: 0.7, other: 1.4 } as const;

function schemeOfTool({ format, ownColumns }: DatasetInfo, { statistic }: CandidateTest): Scheme | undefined {
  if (FREEDMAN_LANE_TOOL.test(format)) return 'freedman-lane';
  const isAdonis = format.startsWith('vegan') || ownColumns.some((name) => ADONIS_COLUMN.test(normalizeName(name)));
  return statistic === 'permanova' && isAdonis ? 'response' : undefined;
}

/** The schemes that may be the file's, Freedman–Lane first. */
export function openSchemes({ options, dataset }: RawDataStudy, candidate: CandidateTest): (Scheme | undefined)[] {
  const { labelling, statistic } = candidate;
  const isFixed = ({ tested, covariates = [], blocks }: TestModel): boolean =>
    (statistic !== 'linear-t' || tested.length === 1) && covariates.every((term) => isFixedByBlocks(term, blocks));
  if (everyModelOf(labelling).map(completeModel).every(isFixed)) return [undefined];
  const known = options.scheme ?? schemeOfTool(dataset.info, candidate);
  return known
    ? [known]
    : SCHEMES.map(({ name }) => name).filter((name) => name !== 'labels' || statistic !== 'permanova');
}

function shuffledWithin(blocks: Int32Array, uniform: () => number): Int32Array {
  const inOrder = (keys: readonly number[]): number[] =>
    [...blocks.keys()].sort((a, b) => blocks[a] - blocks[b] || keys[a] - keys[b]);
  const [seats, samples] = [inOrder([...blocks.keys()]), inOrder(Array.from(blocks, uniform))];
  const seated = new Int32Array(blocks.length);
  seats.forEach((seat, at) => (seated[seat] = samples[at]));
  return seated;
}

/**
 * Each scheme's null of one t looks the same, but not those of many tests that share their permutations. Across the tests, the
 * partial correlations are linear in the residuals if the labels were permuted, nearly so under Freedman–Lane, and nearly linear in
 * the responses if those were. The misfit of these two regressions is compared with what our own shuffles leave.
 */
export function schemeOfSharedNull(study: RawDataStudy, shown: Shown, schemes: readonly Scheme[]): Scheme | undefined {
  const { candidate } = shown;
  const { sampleCount } = study.raw;
  if (candidate.statistic !== 'linear-t' || candidate.fold || sampleCount > MOST_SAMPLES) return undefined;
  const tests = reproducedBy(shown, featureProbes(study, 2 * sampleCount + SPARE_TESTS)).flatMap((probe) => {
    const permuted = probe.test.permuted.subarray(0, PERMUTATIONS_COMPARED);
    const data = observeProbe(candidate, probe)?.data;
    const isWhole = typeof probe.feature === 'object' && !probe.feature.includes(NaN) && !permuted.includes(NaN);
    return data && isWhole && permuted.length === PERMUTATIONS_COMPARED ? [{ data, permuted }] : [];
  });
  if (tests.length < sampleCount + SPARE_TESTS) return undefined;

  const { model, response } = tests[0].data;
  const nuisance = orthonormalBasis([...(model.covariates ?? []), ...model.tested.slice(0, -1)], response.length);
  const freedom = response.length - nuisance.length - 1;
  const spans = [nuisance, nuisance.slice(0, 1)].map((removed) => {
    const rests = tests.map(({ data }) => residualOf(data.response, removed));
    const sizes = rests.map((rest) => Math.sqrt(sumOfSquares(rest)));
    const bySample = Array.from(response, (_, sample): Term => ({
      kind: 'numbers',
      values: Float64Array.from(rests, (rest, test) => rest[sample] / sizes[test]),
    }));
    return orthonormalBasis(bySample, tests.length);
  });
  const precision = printedPrecision(tests[0].permuted);
  const misfits = (nulls: readonly Float64Array[]): number[] =>
    spans.map((span) =>
      mean(
        Array.from({ length: PERMUTATIONS_COMPARED }, (_, at) => {
          const correlations = Float64Array.from(nulls, (values) => values[at] / Math.sqrt(values[at] ** 2 + freedom));
          return Math.log(sumOfSquares(residualOf(correlations, span)) / tests.length + ARITHMETIC_SQUARED);
        }),
      ),
    );
  const { uniform } = createRandom(1);
  const shuffles = Array.from({ length: PERMUTATIONS_COMPARED }, () => shuffledWithin(model.blocks, uniform));
  const theirs = misfits(tests.map(({ permuted }) => permuted));
  const [best, next] = schemes
    .map((scheme) => {
      const nulls = tests.map(({ data }) => {
        const compiled = compileAsGiven({ ...data, model: { ...model, scheme } });
        return Float64Array.from(shuffles, (samples) =>
          typeof compiled === 'string'
            ? NaN
            : asPrinted(compiled.forms[candidate.form](plainScore(compiled.score, samples)), precision),
        );
      });
      return { scheme, gap: Math.max(...misfits(nulls).map((ours, at) => Math.abs(ours - theirs[at]))) };
    })
    .sort((a, b) => a.gap - b.gap);
  return best.gap < GAP.same && next.gap > GAP.other ? best.scheme : undefined;
}

export const schemeQuestion = ({ fileName }: RawDataStudy, test: string, schemes: readonly Scheme[]): AmbiguityError =>
  new AmbiguityError(fileName, {
    option: 'scheme',
    prompt: 'The model has covariates. What was permuted?',
    choices: SCHEMES.filter(({ name }) => schemes.includes(name)).map(({ name, description }) => ({
      value: name,
      label: description,
    })),
    preview: `Found: ${test}`,
  });
