import type { Statistic, Term } from '../../engine/computed/statistic';
import type { SheetColumn } from '../../formats/detect/raw-data/samples';
import type { CandidateAnalysis } from './candidate';
import type { ModelColumns } from './columns';
import { contrastsOf, type Labelling } from './labellings';
import { type LinearMisfit, linearMisfit } from './linear-misfit';
import type { Reproduction } from './reproduce';
import type { ResponseForm } from './responses';
import {
  adjustedFor,
  combinations,
  levelsOf,
  MOST_GROUPS_TO_CONTRAST,
  type Predictor,
  predictorsOf,
  spellings,
  type StatedSheet,
} from './sheet';

/** The search fits so many tests. The models that it hands on are tried on all. */
const TESTS_FITTED = 16;
/** Models that are carried from round to round, in all and of one tested term. Few tests guide the search less, and cost less. */
const BEAM = { many: { width: 10, ofTerm: 2 }, few: { width: 80, ofTerm: 12 } } as const;
const FEW_TESTS = 8;
const MOST_ROUNDS = 14;
/** Rounds without a clearly better model, after which there is none to find. */
const PATIENCE = 2;
const CLEARLY_BETTER = 0.9;
/** A misfit that only arithmetic explains. */
const PERFECT = 1e-9;
const MODELS_HANDED_ON = 4;
const MOST_LEVELS = 100;

/** What a linear model may test. */
interface TestedTerm extends Pick<Labelling, 'isContrast' | 'wording'> {
  readonly statistic: 'linear-t' | 'linear-f';
  readonly column: SheetColumn;
  readonly tested: readonly Term[];
}

interface LinearModel {
  readonly term: TestedTerm;
  readonly covariates: readonly Predictor[];
}

type FittedModel = LinearModel & LinearMisfit;

const indicator = ({ cells }: SheetColumn, isIn: (cell: string, sample: number) => boolean): Term => ({
  kind: 'numbers',
  values: Float64Array.from(cells, (cell, sample) => (cell ? Number(isIn(cell, sample)) : NaN)),
});

function testedTerms(column: SheetColumn, sheet: StatedSheet): TestedTerm[] {
  const contrasts = contrastsOf(column, sheet).flatMap(({ term, others, isContrast, wording }): TestedTerm[] => {
    const alone = {
      statistic: 'linear-t',
      column,
      isContrast,
      tested: [{ ...term, kind: 'numbers' }],
      wording,
    } as const;
    if (others.length === 0) return [alone];
    // As lm and limma do it, the other groups stay in the model and lend their variance.
    const tested = [
      ...others.map((level) => indicator(column, (cell) => cell === level)),
      indicator(column, (_, sample) => term.values[sample] === 1),
    ];
    return [{ ...alone, tested, wording: `${wording}, in a model of all its groups` }, alone];
  });
  const whole = sheet.testedGroup === undefined ? predictorsOf(column) : [];
  return [
    ...contrasts,
    ...whole.flatMap(({ term, name }) =>
      (term.kind === 'numbers' && contrasts.length !== 2
        ? (['linear-t', 'linear-f'] as const)
        : (['linear-f'] as const)
      ).map((statistic) => ({ statistic, column, tested: [term], wording: `of ${name}` })),
    ),
  ];
}

const columnsOf = ({ term, covariates }: LinearModel, { blocks }: StatedSheet): ModelColumns => ({
  tested: term.tested,
  covariates: covariates.map((covariate) => covariate.term),
  blocks,
});

function analysisOf(
  model: LinearModel & Pick<LinearMisfit, 'prior'>,
  sheet: StatedSheet,
  response: ResponseForm,
): CandidateAnalysis {
  const { term, covariates, prior } = model;
  const labelling: Labelling = {
    serves: ['model'],
    column: term.column.name,
    isContrast: term.isContrast,
    covariates: covariates.map(({ column }) => column.name),

    columns: columnsOf(model, sheet),
    wording: term.wording + adjustedFor(covariates),
  };
  return { statistic: term.statistic, labelling, response, prior };
}

const termsFor = (sheet: StatedSheet, statistics: readonly Statistic[]): TestedTerm[] =>
  sheet.labels
    .flatMap(spellings)
    .flatMap((column) => testedTerms(column, sheet))
    .filter(({ statistic }) => statistics.some(({ name }) => name === statistic));

/** The models that the user's own covariates allow, where there are no observed values to search by. */
export const statedModels = (sheet: StatedSheet, statistic: Statistic, response: ResponseForm): CandidateAnalysis[] =>
  termsFor(sheet, [statistic]).map((term) =>
    analysisOf({ term, covariates: sheet.covariates?.map(([usual]) => usual) ?? [] }, sheet, response),
  );

/** The models with one covariate more or less, or with one taken the other way. */
function neighbours({ term, covariates }: LinearModel, predictors: readonly Predictor[]): LinearModel[] {
  return predictors
    .filter(({ column }) => column.name !== term.column.name)
    .map((changed) => ({
      term,
      covariates: predictors.filter((each) =>
        each.column === changed.column ? each === changed && !covariates.includes(each) : covariates.includes(each),
      ),
    }));
}

function bestOf(models: readonly FittedModel[], { width, ofTerm }: { width: number; ofTerm: number }): FittedModel[] {
  const taken = new Map<TestedTerm, number>();
  return models
    .toSorted((a, b) => a.misfit - b.misfit)
    .filter(({ term }) => (taken.set(term, (taken.get(term) ?? 0) + 1).get(term) ?? 0) <= ofTerm)
    .slice(0, width);
}

/** Finds the linear models that come nearest to the observed values, by stepwise selection on the misfit, and tries them. */
export function searchLinearModels(
  reproduction: Reproduction,
  sheet: StatedSheet,
  statistics: readonly Statistic[],
  response: ResponseForm,
): void {
  const all = reproduction.probes
    .flatMap(({ test: { observed }, feature }) => {
      const values = response.of(feature);
      return typeof values === 'string' ? [] : [{ observed, values }];
    })
    .sort((a, b) => Number(a.values.includes(NaN)) - Number(b.values.includes(NaN)));
  if (2 * all.length <= reproduction.probes.length) return;
  const isSigned = all.some(({ observed }) => observed < 0);
  const terms = termsFor(sheet, statistics).filter(({ statistic }) => !isSigned || statistic === 'linear-t');
  const roots = all.map((each) => ({ ...each, observed: Math.sqrt(each.observed) }));
  const fit = (model: LinearModel, tests: number): FittedModel[] => {
    const isT = model.term.statistic === 'linear-t';
    const found = linearMisfit((isT ? all : roots).slice(0, tests), columnsOf(model, sheet), {
      isSigned,
      mayBeModerated: isT,
    });
    return found ? [{ ...model, misfit: found.misfit, prior: found.prior }] : [];
  };

  const predictors = sheet.covariates
    ? []
    : sheet.raw.columns
        .flatMap(predictorsOf)
        .filter(({ column, term }) => term.kind === 'numbers' || levelsOf(column).length <= MOST_LEVELS);
  const seen = new Set<string>();
  const fitNew = (models: readonly LinearModel[]): FittedModel[] =>
    models.flatMap((model) => {
      const key = JSON.stringify([terms.indexOf(model.term), model.covariates.map(({ name }) => name)]);
      return seen.size < seen.add(key).size ? fit(model, TESTS_FITTED) : [];
    });
  const beam = all.length < FEW_TESTS ? BEAM.few : BEAM.many;
  // Beside a strong confounder the right term may look poor by itself, but not with every plain column in the model.
  const plain = predictors.filter(
    ({ column, term }) =>
      (column.numbers ? term.kind === 'numbers' : levelsOf(column).length <= MOST_GROUPS_TO_CONTRAST) &&
      !term.values.includes(NaN),
  );
  const starts = (sheet.covariates ? combinations(sheet.covariates) : [[], plain]).map((covariates) =>
    fitNew(
      terms.map((term) => ({ term, covariates: covariates.filter(({ column }) => column.name !== term.column.name) })),
    ),
  );
  let fitted = starts.flat();
  let front = starts.flatMap((models) => bestOf(models, beam));
  for (let [round, idle, least] = [0, 0, Infinity]; round < MOST_ROUNDS && idle < PATIENCE; round++) {
    const next = fitNew(front.flatMap((model) => neighbours(model, predictors)));
    fitted = [...fitted, ...next];
    front = bestOf(next, beam);
    const misfit = Math.min(...bestOf(fitted, beam).map((model) => model.misfit));
    if (misfit < PERFECT) break;
    [idle, least] = [misfit < CLEARLY_BETTER * least ? 0 : idle + 1, misfit];
  }
  reproduction.tried += seen.size;
  const best = bestOf(fitted, { width: MODELS_HANDED_ON, ofTerm: MODELS_HANDED_ON });
  for (const model of best.sort((a, b) => a.covariates.length - b.covariates.length))
    for (const final of fit(model, Infinity)) reproduction.try(analysisOf(final, sheet, response));
}
