import { findStatistic } from '../../engine/computed/statistics/list';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { SheetColumn } from '../../formats/detect/raw-data/samples';
import { InputError } from '../../formats/errors';
import type { Implication } from '../settings/test-settings';
import { type Agreement, nullAgreement, pValueAgreement } from './agreement';
import { type CandidateTest, describeCandidate, isPlain, observeProbe } from './candidate';
import { assertNoSubjects, assertOneLabelling, describeIdleCovariates, describeNarrowing } from './doubts';
import { probesAt, type RawDataStudy } from './evidence';
import { type Guess, type Guesses, listGuesses } from './guesses';
import { everyModelOf, withBlocks } from './labellings';
import { reproducedBy } from './reproduce';
import { openSchemes, schemeOfSharedNull, schemeQuestion } from './scheme';
import { groupsIn, mayHoldBlocks, type StatedSheet } from './sheet';
import { type Computation, type Probe, RAW_DATA_ANSWERS } from './types';

/** Guesses that reproduce the same values are mostly the same test by another name. */
const MOST_COMPARED = 8;
/** A plainer guess yields only to one whose shuffles agree clearly better. */
const CLEARLY_BETTER = 0.35;
/** So many hits of one sign seldom come of a two-sided test. */
const FEWEST_OF_ONE_SIGN = 6;

const BOTH_TAILS = { alternative: 'two-sided', twoSided: 'absolute', center: 0 } as const;
const OTHER_TAILS = [
  ['greater', { alternative: 'greater', center: 0 }],
  ['less', { alternative: 'less', center: 0 }],
  ['doubled', { alternative: 'two-sided', twoSided: 'doubled' }],
] as const;

export interface Recognized extends Guess {
  /** The reading of the data that it rests on. */
  readonly raw: RawData;
  readonly computation: Computation;
}

interface JudgedGuess extends Guess, Agreement {
  readonly reproduced: number;
  readonly implies?: Implication;
}

/** A run that finds the tails to count starts over, and should not search again. */
const lastGuesses = new WeakMap<RawData, { readonly key: string; readonly found: Guesses }>();

function guessesOf(study: RawDataStudy): Guesses {
  const key = JSON.stringify(RAW_DATA_ANSWERS.map((answer) => answer !== 'scheme' && study.options[answer]));
  const last = lastGuesses.get(study.raw);
  if (last?.key === key) {
    const { probes } = last.found;
    return {
      ...last.found,
      probes: probesAt(study, new Map(probes.map(({ test, feature }) => [test.index, feature]))),
    };
  }
  const found = listGuesses(study);
  lastGuesses.set(study.raw, { key, found });
  return found;
}

function usualImplication({ statistic, form, fold }: CandidateTest): Implication | undefined {
  const { forms, isOneSided } = findStatistic(statistic);
  if (fold) return forms[form].isShifted && fold === 'smaller' ? 'less' : undefined;
  return isOneSided ? 'greater' : forms[form].isShifted ? 'centre' : undefined;
}

/** The tails that a table's p-values count: the usual ones, unless they clearly differ and others fit. The settings have no say. */
function impliedByPValues(
  candidate: CandidateTest,
  under: ReturnType<typeof pValueAgreement>,
): Implication | undefined {
  if (candidate.fold) return undefined;
  const usual = usualImplication(candidate);
  const all = [[undefined, BOTH_TAILS] as const, ...OTHER_TAILS].map(([implies, tails]) => ({
    implies,
    ...under(tails),
  }));
  if (all.some(({ implies, misfit }) => implies === usual && misfit <= 1)) return usual;
  return (all.find(({ misfit, isEnough }) => misfit <= 1 && isEnough) ?? { implies: usual }).implies;
}

function judge(guess: Guess, probes: readonly Probe[], hasNull: boolean): JudgedGuess {
  const { candidate, shown } = guess;
  const alike = shown ? reproducedBy(shown, probes) : [];
  const known = { ...guess, reproduced: alike.length };
  if (hasNull) return { ...known, ...nullAgreement(candidate, alike), implies: usualImplication(candidate) };
  const under = pValueAgreement(candidate, probes);
  return { ...known, ...under(), implies: impliedByPValues(candidate, under) };
}

/** The guess under the scheme that the user, the tool or the null shows. Asks where none does. */
function withScheme(study: RawDataStudy, sheet: StatedSheet, judged: readonly JudgedGuess[]): JudgedGuess {
  const fitting = judged.filter(({ misfit }) => misfit <= 1);
  const schemes = fitting.flatMap(({ candidate }) => candidate.scheme ?? []);
  if (schemes.length < 2) return fitting[0] ?? judged[0];
  const [{ candidate, shown }] = fitting;
  const scheme = shown && study.dataset.info.hasNull ? schemeOfSharedNull(study, shown, schemes) : undefined;
  if (scheme) return fitting[schemes.indexOf(scheme)];
  throw schemeQuestion(study, describeCandidate({ ...candidate, scheme: undefined }, sheet), schemes);
}

/** Whether shuffles within a column's groups would not give the table's p-values. */
function rulesOutBlocks(candidate: CandidateTest, probes: readonly Probe[], column: SheetColumn): boolean {
  const labelling = withBlocks(candidate.labelling, groupsIn(column).values);
  return pValueAgreement({ ...candidate, labelling }, probes)().misfit > 1;
}

/** Whether a table's signed statistics all point one way, and its p-values do not show which tails were counted. */
function isOneSigned({ candidate, shown, isEnough }: JudgedGuess, probes: readonly Probe[]): boolean {
  if (!shown || isEnough || candidate.fold || probes.length < FEWEST_OF_ONE_SIGN) return false;
  const values = probes.flatMap((probe) => observeProbe(candidate, probe) ?? []);
  const isSigned = values.some(({ compiled }) => compiled.forms[0](-Number.MAX_SAFE_INTEGER) < 0);
  return isSigned && new Set(values.map(({ compiled, score }) => Math.sign(compiled.forms[0](score)))).size === 1;
}

/** Finds the analysis that a file's results come from, and checks that our shuffles are the user's. */
export function recognize(study: RawDataStudy): Recognized {
  const { options } = study;
  const { hasNull } = study.dataset.info;
  const { sheet, guesses, probes, miss, mayBeLuck } = guessesOf(study);
  const { raw } = sheet;
  assertOneLabelling(guesses, raw);
  if (options.blockColumn === undefined && !sheet.block) assertNoSubjects(guesses[0].candidate, sheet);

  const judged: JudgedGuess[][] = [];
  const misfitOf = (each: readonly JudgedGuess[]): number => Math.min(...each.map(({ misfit }) => misfit));
  for (const guess of guesses.slice(0, MOST_COMPARED)) {
    const underEach = openSchemes(study, guess.candidate).map((scheme) => ({
      ...guess,
      candidate: { ...guess.candidate, scheme },
    }));
    judged.push(underEach.map((each) => judge(each, probes, hasNull)));
    if (misfitOf(judged[0]) <= CLEARLY_BETTER) break;
  }
  const least = Math.min(...judged.map(misfitOf));
  const plainest = judged.find((each) => misfitOf(each) <= Math.min(1, least + CLEARLY_BETTER)) ?? judged[0];
  // Without a null, the tails follow from the first guess whatever is in force, so that a second run finds the same.
  const { implies } = (hasNull ? plainest : judged[0])[0];
  const chosen = withScheme({ ...study, raw }, sheet, plainest);
  const { candidate, shown, reproduced, misfit, agreeing, isEnough, example } = chosen;
  if (miss && !isEnough) throw new InputError(miss);

  const { labelling, prior, scheme } = candidate;
  const groupings = raw.columns.filter(
    (column) => column.name !== labelling.column && column !== sheet.block && mayHoldBlocks(column),
  );
  const isFree =
    options.blockColumn === undefined && new Set(everyModelOf(labelling)[0].blocks.filter(Number.isFinite)).size < 2;
  const isOpen = isFree && !isEnough && !hasNull && misfit <= 1;
  const blockColumns = groupings
    .filter((column) => !isOpen || !rulesOutBlocks(candidate, probes, column))
    .map(({ name }) => name);

  const lacking = !shown ? 'statistic' : isFree && blockColumns.length > 0 ? 'shuffling' : undefined;
  const computation: Computation = {
    test: describeCandidate(
      shown?.candidate.labelling === labelling ? { ...shown.candidate, scheme } : candidate,
      sheet,
    ),
    evidence: hasNull ? 'null' : 'p-values',
    agreeing,
    reproduced,
    unconfirmed: mayBeLuck && !(isEnough && isPlain(candidate)) ? 'model' : isEnough ? undefined : lacking,
    schemeFrom: !scheme || options.scheme ? undefined : plainest.length > 1 ? 'null' : 'tool',
    prior: prior && { variance: prior.variance, freedom: prior.freedom < Infinity ? prior.freedom : undefined },
    implies,
    isOneSigned: (!hasNull && isOneSigned(chosen, probes)) || undefined,
    mismatch: misfit <= 1 ? undefined : example,
    blockColumns,
    warnings: [
      ...raw.warnings,
      ...describeIdleCovariates(sheet, candidate),
      ...describeNarrowing(candidate),
      ...(miss ? [miss] : []),
    ],
    roundedData: shown?.closeness.slack === 'rounded-data' ? raw.dataName : undefined,
  };
  return { raw, candidate, shown, computation };
}
