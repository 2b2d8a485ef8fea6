import type { Statistic, Term, TestModel } from '../../engine/computed/statistic';
import type { SheetColumn } from '../../formats/detect/raw-data/samples';
import type { CandidateAnalysis } from './candidate';
import type { ModelColumns } from './columns';
import { contrastsOf, type Labelling } from './labellings';
import type { ResponseForm } from './responses';
import { adjustedFor, type Predictor, predictorsOf, spellings, type StatedSheet } from './sheet';

/** What a linear model may test. */
export interface TestedTerm extends Pick<Labelling, 'isContrast' | 'wording'> {
  readonly statistic: 'linear-t' | 'linear-f';
  readonly column: SheetColumn;
  readonly tested: readonly Term[];
}

export interface LinearModel {
  readonly term: TestedTerm;
  readonly covariates: readonly Predictor[];
}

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

export function analysisOf(
  model: LinearModel & Pick<TestModel, 'prior'>,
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

export const termsFor = (sheet: StatedSheet, statistics: readonly Statistic[]): TestedTerm[] =>
  sheet.labels
    .flatMap(spellings)
    .flatMap((column) => testedTerms(column, sheet))
    .filter(({ statistic }) => statistics.some(({ name }) => name === statistic));

/** The models that the user's own covariates allow, where there are no observed values to search by. */
export const statedModels = (sheet: StatedSheet, statistic: Statistic, response: ResponseForm): CandidateAnalysis[] =>
  termsFor(sheet, [statistic]).map((term) =>
    analysisOf({ term, covariates: sheet.covariates?.map(([usual]) => usual) ?? [] }, sheet, response),
  );
