import { orthonormalBasis } from '../../engine/computed/basis';
import { findStatistic } from '../../engine/computed/statistics/list';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { AmbiguityError, InputError } from '../../formats/errors';
import type { Implication } from '../settings/test-settings';
import { type Agreement, nullAgreement, pValueAgreement } from './agreement';
import { type CandidateTest, describeCandidate } from './candidate';
import { completeCases } from './columns';
import { probesAt, type RawDataStudy } from './evidence';
import { type Guess, type Guesses, listGuesses } from './guesses';
import { everyModelOf, partitionOf } from './labellings';
import { reproducedBy } from './reproduce';
import { openSchemes, schemeOfSharedNull, schemeQuestion } from './scheme';
import { holdsGroups, type StatedSheet } from './sheet';
import { type Computation, type Probe, RAW_DATA_ANSWERS } from './types';

/** Guesses that reproduce the same values are mostly the same test by another name. */
const MOST_COMPARED = 8;
/** A plainer guess yields only to one whose shuffles agree clearly better. */
const CLEARLY_BETTER = 0.35;
const VALUES_SHOWN = 4;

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

/** Asks for the label column where the guesses part the samples in different ways. */
function assertOneLabelling(guesses: readonly Guess[], raw: RawData): void {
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

/** Named covariates that the others explain, which lm leaves out too. */
function describeIdleCovariates({ covariates = [], raw }: StatedSheet, { labelling }: CandidateTest): string[] {
  const [columns] = everyModelOf(labelling);
  const { response, model } = completeCases(new Float64Array(raw.sampleCount), columns);
  const rankOf = (count: number): number =>
    orthonormalBasis(model.covariates?.slice(0, count) ?? [], response.length).length;
  return covariates.flatMap(([{ column }], at) =>
    rankOf(at + 1) === rankOf(at)
      ? `${raw.sheetName}: the covariate ${column.name} is constant or follows from those before it, and was left out.`
      : [],
  );
}

/** Finds the analysis that a file's results come from, and checks that our shuffles are the user's. */
export function recognize(study: RawDataStudy): Recognized {
  const { options } = study;
  const { hasNull } = study.dataset.info;
  const { sheet, guesses, probes, miss, mayBeLuck } = guessesOf(study);
  const { raw } = sheet;
  assertOneLabelling(guesses, raw);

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
  const { candidate, shown, reproduced, misfit, agreeing, isEnough, example } = withScheme(
    { ...study, raw },
    sheet,
    plainest,
  );
  const doubt = miss && `${miss} If that column is from another test than the p-values, rename or remove it.`;
  if (doubt && !isEnough) throw new InputError(doubt);

  const { labelling, response, prior, scheme } = candidate;
  const blockColumns = raw.columns
    .filter((column) => column.name !== labelling.column && column !== sheet.block && holdsGroups(column))
    .map(({ name }) => name);
  const isFree =
    options.blockColumn === undefined && new Set(everyModelOf(labelling)[0].blocks.filter(Number.isFinite)).size < 2;
  const isPlain = !labelling.covariates?.length && response.wording === undefined;
  const lacking = !shown ? 'statistic' : isFree && blockColumns.length > 0 ? 'shuffling' : undefined;
  const computation: Computation = {
    test: describeCandidate(
      shown?.candidate.labelling === labelling ? { ...shown.candidate, scheme } : candidate,
      sheet,
    ),
    evidence: hasNull ? 'null' : 'p-values',
    agreeing,
    reproduced,
    unconfirmed: mayBeLuck && !(isEnough && isPlain) ? 'model' : isEnough ? undefined : lacking,
    schemeFrom: !scheme || options.scheme ? undefined : plainest.length > 1 ? 'null' : 'tool',
    prior: prior && { variance: prior.variance, freedom: prior.freedom < Infinity ? prior.freedom : undefined },
    implies,
    mismatch: misfit <= 1 ? undefined : example,
    blockColumns,
    warnings: [...raw.warnings, ...describeIdleCovariates(sheet, candidate), ...(doubt ? [doubt] : [])],
    roundedData: shown?.closeness.allowsRoundedData ? raw.dataName : undefined,
  };
  return { raw, candidate, shown, computation };
}
