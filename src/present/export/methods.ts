import { version } from '../../../package.json';
import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from '../../engine/adjust/list';
import { ASSUMED_PERMUTATIONS } from '../../study/computed/agreement';
import { ENOUGH_TO_COUNT } from '../../study/computed/types';
import { formatCount, formatNumber, plural } from '../../study/notation';
import { assumesSampleSize, hasInterval, isAtFloor, isBoundOnly, isNotRefined } from '../../study/results/answer';
import { type Analysis, resultsOf, type TestResult } from '../../study/results/types';
import { DEFAULT_STANDARD_ERROR } from '../../study/settings/file-options';
import { formatP } from '../format';
import { increment, standingOf, type StudySummary, summarize } from '../summary/summary';
import { describeEvidence } from '../wording/computed';
import { describeLimit } from '../wording/design';
import { COMPUTED_WAYS, inMethods, METHOD_WORDS, type MethodCounts } from '../wording/methods';
import { describeConvention, describeFamily, describeSettings, keptAgainst } from '../wording/study';

const REFERENCE =
  'Peschel S, Boulesteix A-L, von Mutius E, Müller CL (2026). ' +
  'permApprox: a general framework for accurate permutation p-value approximation. arXiv:2602.22975.';
const REFITS_NAMED = 5;
const GROUPS_NAMED = 20;

interface Tally {
  readonly methods: MethodCounts;
  readonly totals: Partial<
    Record<keyof typeof COMPUTED_WAYS | 'sampled' | 'notRefined' | 'assumed' | 'bounds' | 'missing' | 'atFloor', number>
  >;
  /** The tests that were re-fitted with the same settings, by those settings in words. */
  readonly refits: Map<string, { count: number; readonly first: TestResult }>;
}

function tallyTests(analysis: Analysis): Tally {
  const { methods, totals, refits }: Tally = { methods: {}, totals: {}, refits: new Map() };
  for (const test of resultsOf(analysis)) {
    const { answer, refit } = test;
    if (test.missing > 0) increment(totals, 'missing');
    if (answer.kind === 'computed') increment(totals, answer.how);
    else if (isBoundOnly(answer)) increment(totals, 'bounds');
    if (hasInterval(answer)) increment(totals, 'sampled');
    if (assumesSampleSize(answer)) increment(totals, 'assumed');
    if (isAtFloor(answer)) increment(totals, 'atFloor');
    if (refit) {
      // The file's settings do not describe these tests, so they get a sentence of their own.
      const settings = describeSettings(refit.settings);
      refits.set(settings, { first: test, ...refits.get(settings), count: (refits.get(settings)?.count ?? 0) + 1 });
      continue;
    }
    if (standingOf(test) === 'success') increment(methods, answer.kind);
    if (isNotRefined(answer)) increment(totals, 'notRefined');
    if (answer.kind === 'gpd' && answer.curve.constraintActive) increment(methods, 'constrained');
  }
  return { methods, totals, refits };
}

function describeDirection({ settings, perTest }: StudySummary): string {
  if (settings.statistic === 'p-value') return 'with −log10 of a p-value as the statistic';
  if (perTest.includes('alternative')) return 'with the alternative given for each test';
  return { 'two-sided': 'two-sided', greater: 'one-sided, upper tail', less: 'one-sided, lower tail' }[
    settings.alternative
  ];
}

function departureSentence({ files }: StudySummary): string {
  const originals = new Set(files.flatMap((file) => keptAgainst(file) ?? []).map(describeConvention));
  return originals.size > 0
    ? `The alternative differs from that of the original analysis, which used ${[...originals].join(' and ')}.`
    : '';
}

function addedSentence({ info: { added = [] } }: StudySummary): string {
  const phrases = added.slice(0, GROUPS_NAMED).map(({ permutations, tests, names }) => {
    const others = tests > names.length ? ` and ${plural(tests - names.length, 'other test')}` : '';
    return `${formatCount(permutations)} for ${names.join(', ')}${others}`;
  });
  const rest = added.slice(GROUPS_NAMED).reduce((total, { tests }) => total + tests, 0);
  if (rest > 0) phrases.push(`and other numbers for ${plural(rest, 'more test')}`);
  return phrases.length > 0 ? `Further permutations were run and joined to the first: ${phrases.join('; ')}.` : '';
}

/** Every null lists all its relabellings, whether the user said so or that was found. */
const isAllExact = ({ settings, counts: { tests, byStatus } }: StudySummary): boolean =>
  settings.exact || byStatus.exact === tests - (byStatus.invalid ?? 0) - (byStatus.reported ?? 0);

function countingSentences(summary: StudySummary, { missing = 0 }: Tally['totals']): string[] {
  const { settings, counts, permutations = [NaN, NaN] } = summary;
  const range = [...new Set(permutations)].map(formatCount).join(' to ');
  const source = summary.permutations ? `B = ${range} permutations` : 'B permutations';
  const centre =
    typeof settings.center === 'number'
      ? String(settings.center)
      : `the ${settings.center} of their permutation distribution`;
  return [
    `Permutation p-values for ${plural(counts.tests, 'test')} (${describeDirection(summary)}) were computed with PermLens ${version}.`,
    departureSentence(summary),
    isAllExact(summary)
      ? 'The permutations were a full enumeration, so the p-values are exact and were not refined.'
      : `From ${source}, empirical p-values were calculated as (b + 1)/(B + 1), ` +
        'where b permuted statistics were at least as extreme as the observed one.',
    counts.byStatus.exact && !isAllExact(summary)
      ? `For ${plural(counts.byStatus.exact, 'test')} the permutations were a full enumeration, so the p-value is exact.`
      : '',
    settings.twoSided === 'doubled' && (settings.alternative === 'two-sided' || summary.perTest.includes('alternative'))
      ? 'A two-sided p-value is twice that of the smaller tail, which was counted and refined alone.'
      : '',
    summary.info.nullMethod ?? '',
    addedSentence(summary),
    settings.center === 0 ? '' : `Statistics were centred on ${centre}.`,
    settings.power === 1 ? '' : `Statistics were raised to the power ${settings.power}, keeping their sign.`,
    missing > 0 ? `Missing permuted values were left out for ${plural(missing, 'test')}.` : '',
  ];
}

/** How small p-values were refined, if they were. */
function refinementSentences(summary: StudySummary, { methods, totals: { notRefined = 0 } }: Tally): string[] {
  const {
    settings,
    counts,
    standings: { success: refined = 0 },
  } = summary;
  const [how, ...details] = METHOD_WORDS[settings.method].sentences?.(summary, methods) ?? [];
  if (isAllExact(summary) || !how || (counts.computed > 0 && refined + notRefined === 0)) return [];
  const kept =
    notRefined > 0
      ? `; for ${formatCount(notRefined)} more no acceptable fit was possible, and the empirical p-value was kept`
      : '';
  return [
    `Where the empirical p-value was below ${settings.screen}${counts.computed > 0 ? ' and the raw data were not used' : ''}, it was refined ${how}`,
    ...details,
    refined + notRefined === 0 && counts.refitted > 0
      ? ''
      : `In this way ${plural(refined, 'p-value')} ${refined === 1 ? 'was' : 'were'} refined${kept}.`,
  ];
}

/** Which p-values were computed from the raw data, and how. */
function computedSentences({ files, settings, counts, permutations }: StudySummary, totals: Tally['totals']): string[] {
  if (counts.computed === 0) return [];
  const used = files.flatMap(({ computation }) => (computation && !computation.mismatch ? computation : []));
  const ways = (Object.keys(COMPUTED_WAYS) as (keyof typeof COMPUTED_WAYS)[]).flatMap((how) =>
    totals[how] ? `${formatCount(totals[how])} ${COMPUTED_WAYS[how]}` : [],
  );
  // Without a known B, the reported p-values may even come from a formula.
  const chosen = permutations
    ? `that fewer than ${ENOUGH_TO_COUNT} permutations reached`
    : `whose reported p-value was below ${Math.min(settings.screen, ENOUGH_TO_COUNT / ASSUMED_PERMUTATIONS)}`;
  return [
    `For ${plural(counts.computed, 'test')} ${chosen}, or that lay near the cutoff for significance, the permutation p-value was computed from the raw data, with no tail model: ${ways.join(', and ')}.`,
    totals.sampled
      ? `Sampling aimed at a standard error of at most ${settings.standardError ?? DEFAULT_STANDARD_ERROR} in log10 p.`
      : '',

    `The statistic was ${[...new Set(used.map(({ test }) => test))].join('; or ')}.`,
    ...new Set(used.map(describeEvidence)),
  ];
}

function designSentences({ files, counts }: StudySummary, { atFloor = 0 }: Tally['totals']): string[] {
  const limits = files.flatMap(({ design, settings }) =>
    design?.limits.source
      ? `${describeLimit({ settings }, design)}, no permutation p-value can be below ${formatP(design.limits.logFloor)}`
      : [],
  );
  return [
    limits.length > 0 && atFloor > 0
      ? `With ${[...new Set(limits)].join(', and with ')}; the estimate of ${plural(atFloor, 'test')} was raised to that limit.`
      : '',
    counts.byFinding['repeated-permutations']
      ? 'Some permutations occurred more than once; upper bounds rest on the distinct ones.'
      : '',
  ];
}

function tableSentence(summary: StudySummary): string {
  const { counts, hasCalls, permutations, info } = summary;
  const tests = plural(counts.tests, 'test');
  if (!hasCalls) return `The p-values of ${tests} were checked with PermLens ${version}.`;
  const range = [...new Set(permutations)].map(formatCount).join(' to ');
  const source = range && `; ${info.isPermutationCountGuessed ? 'presumably ' : ''}B = ${range} permutations`;
  return `The reported p-values of ${tests} (${describeDirection(summary)}${source}) were analysed with PermLens ${version}.`;
}

function reportedSentences({ counts, info, hasCalls }: StudySummary, { bounds = 0 }: Tally['totals']): string[] {
  const reported = counts.byStatus.reported ?? 0;
  const kept =
    hasCalls && !info.hasNull
      ? 'the reported p-value was kept'
      : 'no permuted statistics were available, so the reported p-value was not refined';
  return [
    reported > 0 ? `For ${plural(reported, 'test')} ${kept}.` : '',
    bounds > 0 ? `For ${formatCount(bounds)} of these it was 0 or a limit, and only an upper bound is given.` : '',
    counts.byStatus.invalid ? `${plural(counts.byStatus.invalid, 'test')} had no usable data and got no p-value.` : '',
  ];
}

function refitSentence({ counts }: StudySummary, refits: Tally['refits']): string {
  if (refits.size === 0) return '';
  const named = [...refits].slice(0, REFITS_NAMED);
  const others = named.reduce((left, [, { count }]) => left - count, counts.refitted);
  const phrases = named.map(([settings, { count, first }]) =>
    count > 1
      ? `${plural(count, 'test')} with ${settings}`
      : `${first.id} with ${settings} (p = ${formatP(first.logP)}, against ${formatP(first.refit?.byDefault.logP ?? NaN)} before)`,
  );
  return (
    `${plural(counts.refitted, 'test')} ${counts.refitted === 1 ? 'was' : 'were'} instead fitted with settings chosen by hand: ` +
    `${phrases.join('; ')}${others > 0 ? `; and ${formatCount(others)} more` : ''}.`
  );
}

function adjustmentSentence({ settings, info, adjustmentLabel, family }: StudySummary): string {
  if (info.familyWise)
    return 'The p-values control the family-wise error rate as they stand, and were not adjusted again.';
  if (!adjustmentLabel || !family) return 'No adjustment for multiple testing was made.';
  const share = settings.trueNullShare;
  const source =
    typeof share === 'number'
      ? `set to ${formatNumber(share)}`
      : `estimated by the ${share} method (${inMethods(TRUE_NULL_ESTIMATORS, share)})`;
  const adaptive = settings.adjust === 'adaptive-bh' ? `, with the share of true null hypotheses ${source}` : '';
  const procedure = `the ${adjustmentLabel} procedure (${inMethods(ADJUSTMENTS, settings.adjust)})`;
  return `All p-values were adjusted together for multiple testing by ${procedure}${adaptive}. The adjustment covered ${describeFamily(family)}.`;
}

function boundSentences(summary: StudySummary, { pooled }: MethodCounts): string[] {
  const { settings, counts, info, adjustmentLabel } = summary;
  const far = counts.byFinding['far-extrapolation'];
  if (!summary.hasCalls || (info.hasNull && isAllExact(summary)) || (!settings.bounds && !far)) return [];
  const model = pooled
    ? "which borrows from the other tests' permutation distributions"
    : "which averages over models of the permutation distribution's tail";
  return [
    info.hasNull
      ? `Upper bounds (95%) are exact binomial bounds on the count of extreme permutations, lowered where that count was small by the ${pooled ? 'pooled' : 'calibrated'} model of PermLens, ${model}.`
      : summary.permutations && counts.byStatus.reported
        ? 'Upper bounds (95%) of reported p-values are exact binomial bounds on the count that they stand for.'
        : '',
    counts.computed > 0 ? 'The bound of a computed p-value is the upper end of its 95% interval.' : '',
    far
      ? `For ${plural(far, 'test')} the estimate lay over 1,000 times below 1/(B + 1), and its bound is reported instead${adjustmentLabel ? '; the adjustment used the estimates' : ''}.`
      : '',
  ];
}

function decisionSentences(summary: StudySummary): string[] {
  const { settings, counts, hasCalls } = summary;
  if (!hasCalls) return [];
  const { fragile = 0 } = counts.byGrade;
  return [
    adjustmentSentence(summary),
    `At a level of ${settings.alpha}, ${plural(counts.significant, 'test')} ${counts.significant === 1 ? 'was' : 'were'} significant.`,
    fragile > 0
      ? `Of these, ${formatCount(fragile)} would not be significant at the 95% upper bound of the p-value.`
      : '',
    counts.nearMisses > 0
      ? `Of the others, ${formatCount(counts.nearMisses)} would be significant at the lower end of the p-value's 95% interval.`
      : '',
  ];
}

/** A paragraph for a paper, true to the settings that were used, and then the reference where the method was used. */
export function methodsText(analysis: Analysis): string {
  const summary = summarize(analysis);
  const tally = tallyTests(analysis);
  const { totals } = tally;
  const paragraph = [
    ...(summary.info.hasNull
      ? [...countingSentences(summary, totals), ...refinementSentences(summary, tally)]
      : [tableSentence(summary)]),
    ...(summary.exceptions ?? []).map(
      ({ file, settings }) => `The tests in ${file} were instead analysed with ${describeSettings(settings)}.`,
    ),
    ...designSentences(summary, totals),
    ...computedSentences(summary, totals),
    ...reportedSentences(summary, totals),
    refitSentence(summary, tally.refits),
    totals.assumed
      ? `The group sizes were not given, so the result of ${plural(totals.assumed, 'test')} is provisional.`
      : '',
    ...boundSentences(summary, tally.methods),
    ...decisionSentences(summary),
  ]
    .filter((sentence) => sentence !== '')
    .join(' ');
  return summary.info.hasNull ? `${paragraph}\n\n${REFERENCE}` : paragraph;
}
