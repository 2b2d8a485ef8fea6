import type { ReadOptions, ReportedP } from '../../dataset';
import { precisionOf, roundingError, sampleValues } from '../../precision';
import { hasStatistic, isBareP, isModelTable, namesPermutationP } from '../../vocabulary/p-names';
import {
  countedValues,
  findGrid,
  guessPermutations,
  type KnownPermutations,
  statedPermutations,
} from './guess-permutations';
import { type PCells, SMALLEST_DOUBLE, smallestPositive } from './p-cells';
import type { PLayout } from './p-layout';
import type { Profile } from './profile';

export type ClassifiedP = Omit<ReportedP, 'column' | 'span'>;

/** What each p-value of a column is, and what had to be assumed to say so. */
export interface ClassifiedColumn {
  /** `unconfirmed`: they may not be p-values at all. */
  readonly origin: 'permutation' | 'parametric' | 'unknown' | 'unconfirmed';
  readonly isGuessed?: boolean;
  readonly notes: readonly string[];
  /** Replaces the advice for the tool or the origin. */
  readonly advice?: string;
  /** Undefined where the cell is missing. */
  verdict(index: number): ClassifiedP | undefined;
}

/** No one runs enough permutations to count a p-value below this. */
const BEYOND_COUNTING = 1e-9;
/** A p-value below every single-precision number shows that the tool's range ends where doubles do. */
const BELOW_SINGLE_PRECISION = 1e-46;
const ROUNDED_DECIMALS = 8;
/** Values printed to no more decimals than this say nothing of what a 0 hides below the last of them. */
const MOST_FIXED_DECIMALS = 12;
/** The tools that we know write at least so many, unless someone has rounded their table. */
const FEWEST_TOOL_DIGITS = 6;
const MORE_DIGITS =
  'This p-value comes from a formula. Save it unrounded, and if it is still 0, ask the tool for log p.';
/** The default `eps` of fgsea's and clusterProfiler's versions. */
const USUAL_LIMITS = [1e-10, 1e-50];

const FEWEST_FOR_A_BARE_NAME = 499;

const short = (value: number): string => String(Number(value.toPrecision(3)));

/** Half a unit in the last printed place, where the column was evidently cut to a fixed number of decimals. */
function roundingLimit({ values, zeroDecimals }: PCells): number | undefined {
  const sample = sampleValues(values);
  const decimals = Math.max(precisionOf(sample).decimals, zeroDecimals);
  const isEvident =
    (zeroDecimals >= 2 && decimals === zeroDecimals) || (sample.length >= 5 && decimals <= ROUNDED_DECIMALS);
  return isEvident ? 0.5 * 10 ** -decimals : undefined;
}

function judgeEach(cells: PCells, judge: (value: number, index: number) => ClassifiedP): ClassifiedColumn['verdict'] {
  return (index) => {
    const limit = cells.limits.get(index);
    if (limit !== undefined) return { value: limit, kind: 'below', bound: limit };
    return Number.isNaN(cells.values[index]) ? undefined : judge(cells.values[index], index);
  };
}

/** A formula's 0 is an underflow only where the column's other values show that it was not rounded. */
function parametricZero(cells: PCells, { formula }: Profile, smallest: number): ClassifiedP {
  const printed = precisionOf(sampleValues(cells.values));
  const decimals = Math.max(printed.decimals, cells.zeroDecimals);
  // Python writes any zero as 0.0.
  if (printed.decimals === 0 && decimals < 2) return { value: 0, kind: 'unexplained-zero' };
  const isAsWritten = formula === 'parametric' && printed.digits >= FEWEST_TOOL_DIGITS && !roundingLimit(cells);
  if (printed.decimals <= MOST_FIXED_DECIMALS && !isAsWritten)
    return { value: 0, kind: 'rounded-zero', bound: 0.5 * 10 ** -decimals };
  // A tool that computes 1 − cdf gives 0 from the machine epsilon down, long before the doubles run out.
  const underflow = smallest < BELOW_SINGLE_PRECISION ? SMALLEST_DOUBLE : Math.min(smallest, Number.EPSILON);
  const rounding = roundingLimit(cells);
  return { value: 0, kind: rounding ? 'rounded-zero' : 'underflow', bound: rounding ?? underflow };
}

function judgeParametric(cells: PCells, profile: Profile): ClassifiedColumn {
  const { formula } = profile;
  const smallest = smallestPositive(cells.values) ?? 1;
  const zero = parametricZero(cells, profile, smallest);
  const limit = formula === 'adaptive' && USUAL_LIMITS.includes(smallest) ? smallest : NaN;
  return {
    origin: formula === 'adaptive' ? 'permutation' : 'parametric',
    notes: [],
    advice: zero.kind !== 'underflow' && formula !== 'adaptive' && cells.values.includes(0) ? MORE_DIGITS : undefined,
    verdict: judgeEach(cells, (value) => {
      if (value === limit) return { value, kind: 'below', bound: value };
      return value === 0 ? zero : { value, kind: 'ordinary' };
    }),
  };
}

/** About half of GSEA's permutations fall on the observed side. The sets with one exceedance, p = 1/n, show when it is fewer. */
function sameSignCount(values: Float64Array, permutations: number): number {
  const smallest = smallestPositive(values) ?? 1;
  let count = Math.floor(permutations / 2);
  if (smallest * permutations > 4) return count;
  for (const value of values) if (value > 0 && value < 1.5 * smallest) count = Math.min(count, Math.round(1 / value));
  return count;
}

/** Whether a value is the least that B permutations allow, as far as its digits tell. */
function floorTest(cells: PCells, { formula }: Profile): (value: number, permutations: number) => boolean {
  if (formula === 'plain' || formula === 'same-sign') return () => false;
  const sample = sampleValues(cells.values);
  const precision = precisionOf(sample);
  const mayBeZero = formula === 'unknown' && cells.values.includes(0);
  const mayIncludeIdentity = formula === 'with-identity' || (formula === 'unknown' && !mayBeZero);
  return (value, permutations) => {
    if (value * permutations > 2.1) return false;
    const isNear = (target: number): boolean =>
      Math.abs(value - target) <= Math.min(roundingError(value, precision), 0.2 * target);
    if (isNear(1 / permutations)) return mayIncludeIdentity || (!mayBeZero && isNear(1 / (permutations + 1)));
    if (isNear(1 / (permutations + 1))) return true;
    // SciPy doubles a one-sided p-value, which leaves only even counts.
    return (
      formula === 'unknown' &&
      !mayBeZero &&
      isNear(2 / (permutations + 1)) &&
      sample.length >= 8 &&
      sample.every((other) => Math.round(other * (permutations + 1)) % 2 === 0)
    );
  };
}

function zeroRule(
  cells: PCells,
  profile: Profile,
  known?: KnownPermutations,
): { zero: (permutations?: number) => ClassifiedP; notes: string[] } {
  const rounding = roundingLimit(cells);
  const smallest = smallestPositive(cells.values) ?? 1;
  const supported = smallestPositive(countedValues(cells, profile)) ?? smallestPositive(cells.values);
  const sameSign = known && profile.formula === 'same-sign' ? sameSignCount(cells.values, known.count) : undefined;
  const neverZero =
    profile.formula === 'plus-one' || profile.formula === 'half-ties' || profile.formula === 'with-identity';
  const zero = (permutations?: number): ClassifiedP => {
    const counted = sameSign ?? permutations;
    if (rounding && neverZero) return { value: 0, kind: 'rounded-zero', permutations, bound: rounding };
    // The cell may hide as many exceedances as still round to 0.
    const hidden = rounding && counted ? Math.floor(rounding * counted + 1e-9) : 0;
    const isFitted = profile.fitsTail ?? smallest < (permutations ? 0.1 / permutations : BEYOND_COUNTING);
    const kind = isFitted ? 'fitted-zero' : hidden > 0 ? 'rounded-zero' : 'zero';
    return { value: 0, kind, permutations, bound: counted ? (hidden + 1) / (counted + 1) : supported };
  };
  if (!cells.values.includes(0) || (rounding && neverZero)) return { zero, notes: [] };
  if (sameSign !== undefined) {
    const rule = 'GSEA counts only the permutations with the sign of ES';
    return {
      zero,
      notes: [`${rule}, so the bound for a zero rests on about ${sameSign} of them. A set may have had fewer.`],
    };
  }
  if (known ?? cells.permutations) return { zero, notes: [] };
  const bound =
    supported === undefined
      ? 'A zero has no bound.'
      : `The bound for a zero is the smallest counted p-value, ${short(supported)}.`;
  return { zero, notes: [`${bound} Set the number of permutations for a better one.`] };
}

/** fgsea gives k itself, from which follows the count that each p-value rests on. */
function judgeByExceeding(value: number, exceeding: number): ClassifiedP {
  return { value, kind: exceeding === 0 ? 'floor' : 'ordinary', permutations: Math.round((exceeding + 1) / value) - 1 };
}

function judgePermutation(cells: PCells, profile: Profile, known: KnownPermutations | undefined): ClassifiedColumn {
  const { zero, notes } = zeroRule(cells, profile, known);
  const isFloor = floorTest(cells, profile);
  const source = cells.exceeding
    ? `Each test’s count of permutations follows from ${cells.exceeding.name}.`
    : known
      ? `${known.count} permutations, ${known.source}.`
      : cells.permutations
        ? `The number of permutations is taken from ${cells.permutations.name}.`
        : 'The number of permutations is unknown, so the smallest possible p is too.';
  return {
    origin: 'permutation',
    isGuessed: known?.isGuessed,
    notes: [source, ...notes],
    verdict: judgeEach(cells, (value, index) => {
      const permutations = known?.count ?? (cells.permutations?.values[index] || undefined);
      if (value === 0) return zero(permutations);
      const exceeding = cells.exceeding?.values[index] ?? NaN;
      if (exceeding >= 0) return judgeByExceeding(value, exceeding);
      return {
        value,
        kind: permutations !== undefined && isFloor(value, permutations) ? 'floor' : 'ordinary',
        permutations,
      };
    }),
  };
}

const withNote = (judgement: ClassifiedColumn, note: string): ClassifiedColumn => ({
  ...judgement,
  notes: [note, ...judgement.notes],
});

/** Whatever made a 0, rounding or counting, it lies below the smallest step that the column shows. */
function judgeUnknown(cells: PCells): ClassifiedColumn {
  const steps = findGrid(cells.values, false)?.steps;
  const zero: ClassifiedP = {
    value: 0,
    kind: 'unexplained-zero',
    bound: steps ? 1 / steps : smallestPositive(cells.values),
  };
  return {
    origin: 'unknown',
    notes: [
      `Nothing shows whether ${cells.name} comes from permutations or from a formula. Set the kind of p-value (--p-kind).`,
    ],
    verdict: judgeEach(cells, (value) => (value === 0 ? zero : { value, kind: 'ordinary' })),
  };
}

const judgeUnconfirmed = (cells: PCells): ClassifiedColumn => ({
  origin: 'unconfirmed',
  notes: [
    `Nothing shows that ${cells.name} holds p-values, so it is not checked. If it does, set the kind of p-value (--p-kind).`,
  ],
  verdict: (index) =>
    Number.isNaN(cells.values[index]) ? undefined : { value: cells.values[index], kind: 'ordinary' },
});

/** For a column of which neither its name, its tool nor the user says where it comes from. */
function judgeByValues(cells: PCells, { profile, header }: PLayout): ClassifiedColumn {
  const smallest = smallestPositive(cells.values) ?? 1;
  if (smallest < BEYOND_COUNTING) {
    return withNote(
      judgeParametric(cells, profile),
      `${cells.name} is taken to come from a formula, since no count of permutations gives ${short(smallest)}.`,
    );
  }
  const hasSmallLimit = [...cells.limits.values()].some((limit) => limit * FEWEST_FOR_A_BARE_NAME < 1);
  const isNamed = !isBareP(cells.name) || hasStatistic(header) || hasSmallLimit;
  const guessed = guessPermutations(cells, profile);
  // A measurement at its limit of detection also lies on a coarse grid, and piles up on the first step.
  if (guessed && (isNamed || guessed.count >= FEWEST_FOR_A_BARE_NAME))
    return judgePermutation(cells, { ...profile, formula: 'unknown' }, guessed);
  if (isModelTable(header)) {
    return withNote(
      judgeParametric(cells, profile),
      `${cells.name} is taken to come from a formula, as in a table of a fitted model. If it does not, set the kind of p-value (--p-kind).`,
    );
  }
  return isNamed ? judgeUnknown(cells) : judgeUnconfirmed(cells);
}

/** Tells zeros, floors and underflows apart. `logged` is B as a file beside the table gives it. */
export function judgeColumn(
  cells: PCells,
  layout: PLayout,
  options: ReadOptions,
  logged?: KnownPermutations,
): ClassifiedColumn {
  const { profile, table } = layout;
  const isParametricTool = profile.formula === 'parametric' || profile.formula === 'adaptive';
  if (options.pKind === 'parametric' || (isParametricTool && !options.pKind)) return judgeParametric(cells, profile);
  const given = options.permutations === undefined ? undefined : { count: options.permutations, source: 'as set' };
  const stated = given ?? (cells.permutations ? undefined : (logged ?? statedPermutations(table.preamble)));
  const isTold =
    (options.pKind ?? stated ?? cells.permutations) !== undefined ||
    namesPermutationP(cells.name) ||
    /permutation/i.test(table.preamble);
  const formula = (isParametricTool ? undefined : profile.formula) ?? (isTold ? 'unknown' : undefined);
  if (formula === undefined) return judgeByValues(cells, layout);
  const known =
    stated ?? ((cells.permutations ?? cells.exceeding) ? undefined : guessPermutations(cells, { ...profile, formula }));
  return judgePermutation(cells, { ...profile, formula }, known);
}
