import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { AmbiguityError } from '../../formats/errors';
import { type CandidateTest, describeCandidate } from './candidate';
import { completeModel, modelRank } from './columns';
import type { Guess } from './guesses';
import { everyModelOf, partitionOf } from './labellings';
import { levelsOf, type StatedSheet } from './sheet';

const VALUES_SHOWN = 4;
/** Samples. A covariate with smaller groups is likely the subject. */
const MOST_OF_ONE_SUBJECT = 4;
/** Of the null's variance. At p = 1e-6 that is a factor of 1.3. */
const LARGEST_NARROWING = 0.02;

/** Asks for the label column where the guesses part the samples in different ways. */
export function assertOneLabelling(guesses: readonly Guess[], raw: RawData): void {
  const labellings = [...new Set(guesses.map(({ candidate }) => candidate.labelling))];
  const columns = raw.columns.filter(({ name }) => labellings.some(({ column }) => column === name));
  if (columns.length < 2 || new Set(labellings.map(partitionOf)).size < 2) return;
  throw new AmbiguityError(raw.sheetName, {
    option: 'labelColumn',
    prompt: 'Which column holds the labels that were permuted?',
    choices: columns.map(({ name, cells }) => {
      const values = [...new Set(cells)].filter(Boolean);
      const detail = values.slice(0, VALUES_SHOWN).join(', ') + (values.length > VALUES_SHOWN ? ', …' : '');
      return { value: name, label: name, detail };
    }),
    preview: '',
  });
}

/** A covariate such as the patient pairs the samples. Permuting across the pairs would give p-values that no pairing allows. */
export function assertNoSubjects(candidate: CandidateTest, sheet: StatedSheet): void {
  const { raw } = sheet;
  const { covariates = [] } = everyModelOf(candidate.labelling)[0];
  const subjects = raw.columns.filter(
    (column) =>
      covariates[candidate.labelling.covariates?.indexOf(column.name) ?? -1]?.kind === 'groups' &&
      levelsOf(column).length * MOST_OF_ONE_SUBJECT >= raw.sampleCount,
  );
  if (subjects.length === 0) return;
  throw new AmbiguityError(raw.sheetName, {
    option: 'blockColumn',
    prompt: 'The samples come in small sets. Were they permuted within those?',
    choices: [
      ...subjects.map(({ name }) => ({ value: name, label: `Yes, within each ${name}` })),
      { value: 'none', label: 'No, freely' },
    ],
    preview: `Found: ${describeCandidate(candidate, sheet)}`,
  });
}

/** Named covariates that the others explain, which lm leaves out too. */
export function describeIdleCovariates({ covariates = [], raw }: StatedSheet, { labelling }: CandidateTest): string[] {
  const model = completeModel(everyModelOf(labelling)[0]);
  const rankOfFirst = (count: number): number => modelRank(model.covariates?.slice(0, count) ?? [], model);
  return covariates.flatMap(([{ column }], at) =>
    rankOfFirst(at + 1) === rankOfFirst(at)
      ? `${raw.sheetName}: the covariate ${column.name} is constant or follows from those before it, and was left out.`
      : [],
  );
}

/** Residuals have less variance than the data, and a prior that is held fixed does not shrink with them. */
export function describeNarrowing({ prior, scheme, labelling }: CandidateTest): string[] {
  if (!prior || scheme !== 'freedman-lane') return [];
  const model = completeModel(everyModelOf(labelling)[0]);
  const [{ length }, removed] = [
    model.blocks,
    modelRank([...(model.covariates ?? []), ...model.tested.slice(0, -1)], model),
  ];
  const narrowing = (removed - 1) / (length - 1) / (1 + (length - removed - 1) / prior.freedom);
  return narrowing > LARGEST_NARROWING
    ? [
        `Under Freedman–Lane, holding limma’s prior fixed narrows the null’s variance by about ${Math.round(100 * narrowing)}%, which makes p too small. The scheme labels does not.`,
      ]
    : [];
}
