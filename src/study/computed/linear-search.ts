import { ModelFitter } from './least-squares';
import { type LinearMisfit, linearMisfit } from './linear-misfit';
import { analysisOf, type LinearModel, type TestedTerm } from './linear-models';
import type { Reproduction } from './reproduce';
import type { ResponseForm } from './responses';
import {
  combinations,
  largerSets,
  levelsOf,
  MOST_GROUPS_TO_CONTRAST,
  type Predictor,
  predictorsOf,
  type StatedSheet,
} from './sheet';

/** The search fits so many tests, or fewer where each has missing values of its own. The models that it hands on are tried on all. */
const TESTS_FITTED = { complete: 32, others: 12 } as const;
/** Every set of covariates is tried, the smaller ones first, for as long as that takes no more fits than this. */
const MOST_LISTED = 3000;
/** Stepwise selection starts from so many terms, under each of two ways to rank them. */
const STARTS = 3;
const MOST_ROUNDS = 20;
/** A covariate must lessen the misfit by this factor, as many do a little by chance. */
const PRICE_OF_COVARIATE = 1.05;
const MODELS_HANDED_ON = 3;
const MOST_LEVELS = 100;

type FittedModel = LinearModel & LinearMisfit;
type Fit = (model: LinearModel, tests?: number) => FittedModel[];

const besideTerm = (term: TestedTerm, covariates: readonly Predictor[]): Predictor[] =>
  covariates.filter(({ column }) => column.name !== term.column.name);

const bestOf = (models: readonly FittedModel[], by: 'misfit' | 'unlikeness', count: number): FittedModel[] =>
  models.toSorted((a, b) => a[by] - b[by]).slice(0, count);

/** Forwards, the best covariate is added first. Backwards there are too many to drop them one a round. */
function selectStepwise(start: FittedModel, predictors: readonly Predictor[], fit: Fit): FittedModel {
  const costOf = ({ misfit, covariates }: FittedModel): number =>
    (misfit + 1e-12) * PRICE_OF_COVARIATE ** covariates.length;
  const better = (a: FittedModel, b: FittedModel): FittedModel => (costOf(b) < costOf(a) ? b : a);
  const toggled = ({ term, covariates }: FittedModel, changed: Predictor): FittedModel[] => {
    const isIn = (each: Predictor): boolean =>
      each.column === changed.column ? each === changed && !covariates.includes(each) : covariates.includes(each);
    return fit({ term, covariates: predictors.filter(isIn) });
  };
  for (let [best, round] = [start, 0]; ; round++) {
    const pruned = best.covariates.reduce((model, covariate) => toggled(model, covariate).reduce(better, model), best);
    const next = besideTerm(start.term, predictors)
      .flatMap((predictor) => toggled(pruned, predictor))
      .reduce(better, pruned);
    if (next === best || round === MOST_ROUNDS) return next;
    best = next;
  }
}

/** Ever more costly guesses at the covariates. Each step gives the models that it fitted. */
function* fitModels(terms: readonly TestedTerm[], sheet: StatedSheet, fit: Fit): Generator<FittedModel[]> {
  const fitEach = (sets: readonly Predictor[][]): FittedModel[] =>
    terms.flatMap((term) =>
      sets.flatMap((covariates) =>
        besideTerm(term, covariates).length === covariates.length ? fit({ term, covariates }) : [],
      ),
    );
  const smallest = fitEach(combinations(sheet.covariates ?? []));
  yield smallest;
  if (sheet.covariates) return;
  const predictors = sheet.raw.columns
    .flatMap(predictorsOf)
    .filter(({ column, term }) => term.kind === 'numbers' || levelsOf(column).length <= MOST_LEVELS);
  let listed = smallest;
  for (
    let sets = largerSets([[]], predictors);
    sets.length > 0 && sets.length * terms.length <= MOST_LISTED;
    sets = largerSets(sets, predictors)
  ) {
    const fitted = fitEach(sets);
    yield fitted;
    listed = fitted.length > 0 ? fitted : listed;
  }
  // Beside a strong confounder the right term looks poor by itself, but not with every plain column in the model.
  const plain = predictors.filter(
    ({ column, term }) =>
      (column.numbers ? term.kind === 'numbers' : levelsOf(column).length <= MOST_GROUPS_TO_CONTRAST) &&
      !term.values.includes(NaN),
  );
  const fullest = terms.flatMap((term) => fit({ term, covariates: besideTerm(term, plain) }));
  const starts = [fullest, smallest, listed].flatMap((models) =>
    (['unlikeness', 'misfit'] as const).flatMap((by) => bestOf(models, by, STARTS)),
  );
  const likeliest = new Set(bestOf(fullest, 'unlikeness', STARTS).map(({ term }) => term));
  const afresh = smallest.filter(({ term }) => likeliest.has(term));
  for (const start of new Set([...afresh, ...bestOf(starts, 'unlikeness', Infinity)]))
    yield [selectStepwise(start, predictors, fit)];
}

/** Finds the linear models that come nearest to the observed values, and tries them until one reproduces those. */
export function searchLinearModels(
  reproduction: Reproduction,
  sheet: StatedSheet,
  allTerms: readonly TestedTerm[],
  response: ResponseForm,
): void {
  const tests = reproduction.probes
    .flatMap(({ test: { observed }, feature }) => {
      const values = response.of(feature);
      return typeof values === 'string' ? [] : [{ observed, values, isComplete: !values.includes(NaN) }];
    })
    .sort((a, b) => Number(b.isComplete) - Number(a.isComplete));
  if (2 * tests.length <= reproduction.probes.length) return;
  const isSigned = tests.some(({ observed }) => observed < 0);
  const searched = Math.max(
    TESTS_FITTED.others,
    Math.min(TESTS_FITTED.complete, tests.filter(({ isComplete }) => isComplete).length),
  );
  const fitter = new ModelFitter(sheet.blocks);
  const fit: Fit = ({ term, covariates }, count = searched) => {
    const isT = term.statistic === 'linear-t';
    const responses = tests.slice(0, count).map(({ values }) => values);
    const fits = fitter
      .fit([...covariates.map((covariate) => covariate.term), ...term.tested], responses)
      .flatMap((each, at) =>
        each ? [{ ...each, observed: isT ? tests[at].observed : Math.sqrt(tests[at].observed) }] : [],
      );
    if (2 * fits.length <= responses.length) return [];
    reproduction.tried++;
    const { misfit, unlikeness, prior } = linearMisfit(fits, { isSigned, mayBeModerated: isT });
    return [{ term, covariates, misfit, unlikeness, prior }];
  };

  let least = Infinity;
  for (const fitted of fitModels(
    allTerms.filter(({ statistic }) => !isSigned || statistic === 'linear-t'),
    sheet,
    fit,
  )) {
    const nearest = bestOf(fitted, 'misfit', MODELS_HANDED_ON).filter(({ misfit }) => misfit < least);
    for (const model of nearest.flatMap((each) => fit(each, Infinity)))
      reproduction.try(analysisOf(model, sheet, response));
    if (reproduction.isConvincing) return;
    least = nearest.at(0)?.misfit ?? least;
  }
}
