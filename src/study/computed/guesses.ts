import { findStatistic } from '../../engine/computed/statistics/list';
import { InputError } from '../../formats/errors';
import { type CandidateTest, dataOfTest, observe, observeProbe } from './candidate';
import { type RawDataStudy, statisticColumn } from './evidence';
import { everyModelOf, type Labelling, partitionOf } from './labellings';
import { statedModels } from './linear-models';
import type { Reproduction, Shown } from './reproduce';
import { isOfDistances, search, type SearchSpace, searchSpaces, statedCandidates } from './search';
import { complaintAboutGroups, describeGroups, inWords, mayHoldBlocks, sheetOf, type StatedSheet } from './sheet';
import type { Probe } from './types';

/** So unlikely must it be that a guess gives the observed values by luck, unless the user has named it. */
const LARGEST_CHANCE = 0.01;
const MOST_BLOCK_COLUMNS = 6;

/** A test that may be the file's. `candidate` is what is computed, and `shown` what the file's observed values are, if it has any. */
export interface Guess {
  readonly candidate: CandidateTest;
  readonly shown?: Shown;
}

export interface Guesses {
  /** The reading of the data that they rest on. */
  readonly sheet: StatedSheet;
  /** At least one, the likeliest first. */
  readonly guesses: readonly Guess[];
  readonly probes: readonly Probe[];
  /** Why a table's column of statistics is of no help. */
  readonly miss?: string;
  /** So many analyses were tried on so few digits that one may fit by luck. */
  readonly mayBeLuck?: boolean;
}

/** Why nothing at all could be worked out of a space, if its responses or the user's covariates are the cause. */
function faultOf({ responses: [response], probes, statistics }: SearchSpace, sheet: StatedSheet): string | undefined {
  const values = response?.of(probes[0].feature);
  if (typeof values !== 'object') return values;
  const model = statistics.find(({ needs }) => needs === 'model');
  const [stated] = model && sheet.isLabelStated && sheet.covariates?.length ? statedModels(sheet, model, response) : [];
  const data = stated && dataOfTest(stated, probes[0].test.index, probes[0].feature);
  return typeof data === 'object' && observe(data) === 'collinear'
    ? describeCollinear(stated.labelling, sheet)
    : undefined;
}

const describeCollinear = ({ column, covariates = [] }: Labelling, { raw }: StatedSheet): string =>
  `${raw.sheetName}: ${column} follows from ${inWords(covariates)}, so nothing of it is left to test.`;

const hasDistances = ({ statistics }: SearchSpace): boolean => statistics.some(isOfDistances);

function describeMiss(reproduction: Reproduction, space: SearchSpace, sheet: StatedSheet, study: RawDataStudy): string {
  const { raw, fileName, dataset, options } = study;
  const column = statisticColumn(dataset.info);
  const nearest = reproduction.describeNearest(sheet);
  const subject =
    options.testStatistic === undefined
      ? 'No statistic reproduces'
      : `The statistic ${options.testStatistic} does not reproduce`;
  const sentences = [
    `${subject} the ${column === undefined ? 'observed values' : `column ${column}`} of ${fileName} from ${inWords([...new Set([raw.dataName, raw.sheetName])])}.`,
    nearest,
    ...describeGroups(raw),
    ...raw.warnings,
    hasDistances(space)
      ? 'Check that the sheet has the samples and every term. For another distance, give its square matrix as the data. Partial Mantel tests are not supported.'
      : 'Check that the data are those that were tested, and that the sheet has every covariate, with a column for each product or transform. Weights, voom and limma’s trend are not supported.',
    column !== undefined && 'If that column is from another test than the p-values, rename or remove it.',
  ];
  return (
    complaintAboutGroups(sheet) ??
    ((nearest === undefined && faultOf(space, sheet)) || sentences.filter(Boolean).join(' '))
  );
}

/** Without a null, a statistic such as U is computed in its centred form, and the column may take the groups in either order. */
function withoutNull(found: readonly Shown[], { labellings }: SearchSpace): Guess[] {
  const guesses = found.map((shown) => {
    const { candidate } = shown;
    const isShifted = !candidate.fold && findStatistic(candidate.statistic).forms[candidate.form].isShifted;
    return { shown, candidate: isShifted ? { ...candidate, form: 0 } : candidate };
  });
  const [{ candidate, shown }] = guesses;
  const keyOf = (labelling: Labelling): string =>
    JSON.stringify([
      labelling.column,
      labelling.serves,
      partitionOf(labelling),
      everyModelOf(labelling)[0].blocks.join(),
    ]);
  const key = keyOf(candidate.labelling);
  const reversed = labellings.filter(
    (labelling) =>
      labelling !== candidate.labelling &&
      labelling.serves.some((need) => !need.startsWith('distance')) &&
      labelling.column === candidate.labelling.column &&
      keyOf(labelling) === key,
  );
  return guesses.toSpliced(1, 0, ...reversed.map((labelling) => ({ shown, candidate: { ...candidate, labelling } })));
}

function noTestsIn({ raw, fileName }: RawDataStudy): InputError {
  const fault = raw
    .read(raw.tests.length > 0 ? raw.tests.slice(0, 20) : [0])
    .find((feature) => typeof feature === 'string');
  return new InputError(
    raw.dataMatrix
      ? `${raw.dataName} holds distances, but the tests of ${fileName} are named after no columns or groups of ${raw.sheetName}.`
      : (fault ?? `${raw.dataName}: each feature is constant, or its test in ${fileName} has no result.`),
  );
}

/** The analyses that give the file's observed values, or else those that the user's answers allow. */
function guessesIn(study: RawDataStudy): Guesses {
  const sheet = sheetOf(study.raw, study.options);
  const { hasNull } = study.dataset.info;
  const { testStatistic, labelColumn, covariates } = study.options;
  let first: { readonly space: SearchSpace; readonly miss?: string } | undefined;
  for (const space of searchSpaces(study, sheet)) {
    const observed = space.probes.filter(({ test }) => Number.isFinite(test.observed));
    const reproduction = observed.length > 0 ? search(space, sheet, observed) : undefined;
    const found = reproduction?.found ?? [];
    if (reproduction && found.length > 0) {
      const { labelling } = found[0].candidate;
      const isNamed =
        testStatistic !== undefined &&
        (labelColumn !== undefined || labelling.column === undefined) &&
        (covariates !== undefined || !labelling.covariates?.length);
      return {
        sheet,
        guesses: hasNull ? found.map((shown) => ({ candidate: shown.candidate, shown })) : withoutNull(found, space),
        probes: space.probes,
        mayBeLuck: !isNamed && found[0].chance > LARGEST_CHANCE,
      };
    }
    first ??= { space, miss: reproduction && describeMiss(reproduction, space, sheet, study) };
  }
  if (!first) throw noTestsIn(study);
  const { space, miss } = first;
  if (miss && (hasNull || testStatistic === undefined)) throw new InputError(miss);
  const guesses = statedCandidates(space, sheet, study).map((candidate) => ({ candidate }));
  const fault = faultOf(space, sheet);
  if (fault && !guesses.some(({ candidate }) => space.probes.some((probe) => observeProbe(candidate, probe))))
    throw new InputError(fault);
  return { sheet, guesses, probes: space.probes, miss };
}

/** What else may give the observed values: another assay, or a statistic that is standardised within blocks, as coin's are. */
function* otherStudies(study: RawDataStudy): Generator<RawDataStudy> {
  const { raw, options } = study;
  for (const other of raw.otherReadings?.() ?? []) yield { ...study, raw: other };
  if (options.blockColumn !== undefined || options.covariates !== undefined || raw.tests.length === 0) return;
  for (const { name } of raw.columns.filter(mayHoldBlocks).slice(0, MOST_BLOCK_COLUMNS))
    yield {
      ...study,
      options: { ...options, blockColumn: name, covariates: 'none', transform: options.transform ?? 'none' },
    };
}

/** Takes the likeliest reading of the data, unless only another gives the observed values. */
export function listGuesses(study: RawDataStudy): Guesses {
  const attempt = (tried: RawDataStudy): Guesses | InputError => {
    try {
      return guessesIn(tried);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const isShown = (found: Guesses | InputError): found is Guesses =>
    'guesses' in found && found.guesses[0].shown !== undefined;
  const likeliest = attempt(study);
  if (isShown(likeliest)) return likeliest;
  for (const tried of otherStudies(study)) {
    const other = attempt(tried);
    if (isShown(other)) return other;
  }
  if (likeliest instanceof InputError) throw likeliest;
  return likeliest;
}
