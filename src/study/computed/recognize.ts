import type { TestStatistic } from '../../engine/computed/model';
import { findStatistic, TEST_STATISTICS } from '../../engine/computed/statistics/list';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { AmbiguityError, InputError } from '../../formats/errors';
import { nullAgreement, pValueAgreement } from './agreement';
import { type CandidateTest, describeCandidate, valueOfFeature } from './candidate';
import { findProbes, type RawDataStudy, statisticColumn } from './evidence';
import { complaintAboutGroups, describeGroups, type Labelling, listLabellings, partitionOf } from './labellings';
import { type Closeness, printedPrecision, type Probe, reproduce, reproduces } from './reproduce';
import type { Computation, RawDataOptions } from './types';

/** Candidates that reproduce the same values are mostly the same test by another name. */
const MOST_COMPARED = 8;
/** A plainer candidate yields only to one whose shuffles agree clearly better. */
const CLEARLY_BETTER = 0.35;
const VALUES_SHOWN = 4;

const NEEDS: Readonly<Record<TestStatistic['needs'], string>> = {
  'two-groups': 'a column with exactly two groups',
  groups: 'a column of groups',
  scores: 'a column of numbers',
  signs: 'two groups and a column that pairs their samples, or one group',
};

export interface Recognized {
  readonly computation: Computation;
  readonly candidate: CandidateTest;
  /** How the file's observed values are reproduced, if it has any. */
  readonly shown?: Shown;
}

interface Shown {
  readonly candidate: CandidateTest;
  readonly closeness: Closeness;
}

/** The result file, as far as recognition needs it. */
export interface Evidence {
  readonly fileName: string;
  /** At least one. */
  readonly probes: readonly Probe[];
  readonly hasNull: boolean;
  /** Where a table of p-values shows its statistic. */
  readonly column?: string;
}

/** Asks for the label column where the candidates part the samples in different ways. */
function assertOneLabelling(candidates: readonly CandidateTest[], raw: RawData): void {
  const labellings = [...new Set(candidates.map(({ labelling }) => labelling))];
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

/** Without a null, the user's word stands for the statistic. */
function namedCandidates(
  raw: RawData,
  labellings: readonly Labelling[],
  options: RawDataOptions,
  file: string,
): CandidateTest[] {
  if (options.testStatistic === undefined) {
    throw new AmbiguityError(file, {
      option: 'testStatistic',
      prompt: 'Which statistic do these p-values come from?',
      choices: TEST_STATISTICS.map(({ name, description }) => ({ value: name, label: description })),
      preview: '',
    });
  }
  const { name, needs } = findStatistic(options.testStatistic);
  const fitting = labellings.filter(({ serves, isContrast }) => serves.includes(needs) && !isContrast);
  const labelled = fitting.filter(({ column }) => column !== undefined);
  if (fitting.length === 0) {
    const place = options.labelColumn === undefined ? 'it has none' : `${options.labelColumn} is not that`;
    throw new InputError(
      complaintAboutGroups(raw, options) ??
        `${raw.sheetName}: the statistic ${name} needs ${NEEDS[needs]}, and ${place}.`,
    );
  }
  return (labelled.length > 0 ? labelled : fitting).map((labelling) => ({
    statistic: name,
    form: 0,
    isAbsolute: false,
    labelling,
  }));
}

/** The candidates that reproduce the observed values, or why there is none. */
function reproducingCandidates(
  raw: RawData,
  labellings: readonly Labelling[],
  options: RawDataOptions,
  { fileName, probes, column }: Evidence,
): readonly Shown[] | string {
  const { testStatistic } = options;
  const statistics = testStatistic === undefined ? TEST_STATISTICS : [findStatistic(testStatistic)];
  const precision = printedPrecision(Float64Array.from(probes, ({ test }) => test.observed));
  const found = reproduce(probes, statistics, labellings, precision);
  if ('candidates' in found) return found.candidates.map((candidate) => ({ candidate, closeness: found.closeness }));
  const subject =
    testStatistic === undefined ? 'No statistic reproduces' : `The statistic ${testStatistic} does not reproduce`;
  const sentences = [
    `${subject} the ${column === undefined ? 'observed values' : `column ${column}`} of ${fileName} from ${raw.dataName} and ${raw.sheetName}.`,
    found.nearestMiss,
    ...describeGroups(raw),
    ...raw.warnings,
    'The data must be as they were tested, after any logarithm or normalisation.',
  ];
  return complaintAboutGroups(raw, options) ?? sentences.filter(Boolean).join(' ');
}

/** A test whose observed value is another's says nothing of how this one was permuted. */
function reproduced({ candidate, closeness }: Shown, probes: readonly Probe[]): Probe[] {
  return probes.filter(({ test, feature, width }) =>
    reproduces(valueOfFeature(candidate, feature), test.observed, width, closeness),
  );
}

const mayHoldBlocks = (cells: readonly string[]): boolean =>
  new Set(cells).size > 1 && new Set(cells).size < cells.length;

/** The tests that may be the file's. `miss` says why a table's column of statistics is of no help. */
function listGuesses(
  raw: RawData,
  evidence: Evidence,
  options: RawDataOptions,
): { readonly guesses: readonly Omit<Recognized, 'computation'>[]; readonly miss?: string } {
  const labellings = listLabellings(raw, options);
  if (evidence.hasNull) {
    const found = reproducingCandidates(raw, labellings, options, evidence);
    if (typeof found === 'string') throw new InputError(found);
    return { guesses: found.map((shown) => ({ candidate: shown.candidate, shown })) };
  }
  const named = namedCandidates(raw, labellings, options, evidence.fileName);
  const probes = evidence.probes.filter(({ test }) => Number.isFinite(test.observed));
  const tried = named.map(({ labelling }) => labelling);
  const found = probes.length > 0 ? reproducingCandidates(raw, tried, options, { ...evidence, probes }) : undefined;
  if (typeof found !== 'object') return { guesses: named.map((candidate) => ({ candidate })), miss: found };
  // The column may take the groups in another order than the alternative does, which the p-values show.
  const keyOf = ({ labelling }: CandidateTest): string => `${partitionOf(labelling)} ${labelling.blocks.join()}`;
  const guesses = named.flatMap((candidate) => {
    const shown = found.find((each) => keyOf(each.candidate) === keyOf(candidate));
    return shown ? [{ candidate, shown }] : [];
  });
  const isReversed = ({ candidate, shown }: (typeof guesses)[number]): number =>
    Number(candidate.labelling !== shown.candidate.labelling);
  return { guesses: guesses.sort((a, b) => isReversed(a) - isReversed(b)) };
}

/** Finds the test that a file's results come from, and checks that our shuffles are the user's. */
export function recognize(study: RawDataStudy): Recognized {
  const {
    raw,
    options,
    fileName,
    dataset: { info },
  } = study;
  const evidence = { fileName, probes: findProbes(study), hasNull: info.hasNull, column: statisticColumn(info) };
  const { probes, hasNull } = evidence;
  const { guesses, miss } = listGuesses(raw, evidence, options);
  assertOneLabelling(
    guesses.map(({ candidate }) => candidate),
    raw,
  );

  const judged = guesses.slice(0, MOST_COMPARED).map((guess) => {
    const { candidate, shown } = guess;
    const alike = shown ? reproduced(shown, probes) : [];
    return { ...guess, alike, ...(hasNull ? nullAgreement(candidate, alike) : pValueAgreement(candidate, probes)) };
  });
  const least = Math.min(...judged.map(({ misfit }) => misfit));
  const { candidate, shown, alike, misfit, agreeing, isEnough, example } =
    judged.find((each) => each.misfit <= Math.min(1, least + CLEARLY_BETTER)) ?? judged[0];
  const doubt = miss && `${miss} If that column is from another test than the p-values, rename or remove it.`;
  if (doubt && !isEnough) throw new InputError(doubt);

  const blockColumns = raw.columns
    .filter(
      ({ name, cells }) => name !== candidate.labelling.column && name !== options.blockColumn && mayHoldBlocks(cells),
    )
    .map(({ name }) => name);
  const mayBeBlocked = blockColumns.length > 0 && new Set(candidate.labelling.blocks).size < 2;
  const computation: Computation = {
    test: describeCandidate(candidate),
    evidence: hasNull ? 'null' : 'p-values',
    agreeing,
    reproduced: alike.length,
    unconfirmed: isEnough ? undefined : !shown ? 'statistic' : mayBeBlocked ? 'shuffling' : undefined,
    implies:
      !candidate.isAbsolute && findStatistic(candidate.statistic).shifted?.includes(candidate.form)
        ? 'centre'
        : undefined,
    mismatch: misfit <= 1 ? undefined : example,
    blockColumns,
    warnings: doubt ? [...raw.warnings, doubt] : raw.warnings,
    roundedData: shown?.closeness.allowsRoundedData ? raw.dataName : undefined,
  };
  return { candidate, shown, computation };
}
