import type { TestStatistic } from '../../engine/computed/model';
import { findStatistic, TEST_STATISTICS } from '../../engine/computed/statistics/list';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { AmbiguityError, InputError } from '../../formats/errors';
import type { Precision } from '../../formats/precision';
import { nullAgreement, pValueAgreement } from './agreement';
import { type CandidateTest, describeCandidate, observedValue } from './candidate';
import {
  complaintAboutGroups,
  describeGroups,
  type Labelling,
  labelValues,
  listLabellings,
  partitionOf,
} from './labellings';
import { type Closeness, type Probe, reproduce, reproduces } from './reproduce';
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
  /** Absent where the file has no observed values. */
  readonly closeness?: Closeness;
}

/** The result file, as far as recognition needs it. */
export interface Evidence {
  readonly fileName: string;
  /** At least one. */
  readonly probes: readonly Probe[];
  /** Of the observed values. Absent for a table that holds only p-values. */
  readonly precision?: Precision;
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

/** With nothing to reproduce, the user's word stands for the statistic. */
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

function reproducingCandidates(
  raw: RawData,
  labellings: readonly Labelling[],
  options: RawDataOptions,
  { fileName, probes, precision }: Required<Evidence>,
): { readonly candidates: readonly CandidateTest[]; readonly closeness: Closeness } {
  const { testStatistic } = options;
  const statistics = testStatistic === undefined ? TEST_STATISTICS : [findStatistic(testStatistic)];
  const found = reproduce(probes, statistics, labellings, precision);
  if ('candidates' in found) return found;
  const subject =
    testStatistic === undefined ? 'No statistic reproduces' : `The statistic ${testStatistic} does not reproduce`;
  const sentences = [
    `${subject} the observed values of ${fileName} from ${raw.dataName} and ${raw.sheetName}.`,
    found.nearestMiss,
    ...describeGroups(raw),
    ...raw.warnings,
    'The data must be as they were tested, after any logarithm or normalisation.',
  ];
  throw new InputError(complaintAboutGroups(raw, options) ?? sentences.filter(Boolean).join(' '));
}

/** A test whose observed value is another's says nothing of how this one was permuted. */
function reproduced(candidate: CandidateTest, probes: readonly Probe[], closeness: Closeness): Probe[] {
  return probes.filter(({ test, feature, width }) => {
    const data = labelValues(feature, candidate.labelling);
    return typeof data !== 'string' && reproduces(observedValue(candidate, data), test.observed, width, closeness);
  });
}

const mayHoldBlocks = (cells: readonly string[]): boolean =>
  new Set(cells).size > 1 && new Set(cells).size < cells.length;

/** Finds the test that a file's results come from, and checks that our shuffles are the user's. */
export function recognize(raw: RawData, evidence: Evidence, options: RawDataOptions): Recognized {
  const { fileName, probes, precision } = evidence;
  const labellings = listLabellings(raw, options);
  const { candidates, closeness } = precision
    ? reproducingCandidates(raw, labellings, options, { ...evidence, precision })
    : { candidates: namedCandidates(raw, labellings, options, fileName), closeness: undefined };
  assertOneLabelling(candidates, raw);

  const judged = candidates
    .slice(0, MOST_COMPARED)
    .map((candidate) => ({
      candidate,
      ...(closeness
        ? nullAgreement(candidate, reproduced(candidate, probes, closeness))
        : pValueAgreement(candidate, probes)),
    }));
  const least = Math.min(...judged.map(({ misfit }) => misfit));
  const { candidate, misfit, example } =
    judged.find((each) => each.misfit <= Math.min(1, least + CLEARLY_BETTER)) ?? judged[0];

  const computation: Computation = {
    test: describeCandidate(candidate),
    evidence: closeness ? 'null' : 'p-values',
    mismatch: misfit <= 1 ? undefined : example,
    blockColumns: raw.columns
      .filter(
        ({ name, cells }) =>
          name !== candidate.labelling.column && name !== options.blockColumn && mayHoldBlocks(cells),
      )
      .map(({ name }) => name),
    warnings: raw.warnings,
    roundedData: closeness?.allowsRoundedData ? raw.dataName : undefined,
  };
  return { candidate, closeness, computation };
}
