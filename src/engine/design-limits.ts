import gammainc from '@stdlib/math-base-special-gammainc';
import type { StudyContext } from './context';
import { countsBothSides, type DesignSettings, designOf, evenSplit, type KnownDesign, logMostSplits } from './design';
import { type Repeats, repeatsIn } from './repeats/repeats';
import type { FitSettings } from './settings';
import { doublesTail } from './two-sided';

/** The chance of so many repeats in the given design, below which they overrule it for p, and for the bound alone. */
const OVERRULING_CHANCE = { estimate: 0.001, bound: 0.05 } as const;
/** A few ties pass for repeats, which in a long null would be enough to overrule any design. */
const LEAST_SHORTFALL = 1.1;

/** All that limits the p-values of nulls of one length: the given design, the tool's record and the repeats. */
export interface DesignLimits {
  /** ln of the least p, and of the least bound. −Infinity where nothing is known. */
  readonly logFloor: number;
  readonly logBoundFloor: number;
  /** ln of the highest floor that the group sizes could turn out to set. −Infinity once they are given. */
  readonly logPossibleFloor: number;
  /** There are no more than these. Infinity where nothing is known. */
  readonly relabellings: number;
  /** What sets `logFloor`. Only a given design's relabellings are known exactly. */
  readonly source?: 'given' | 'record' | 'repeats';
}

type Shown = Pick<Repeats, 'relabellings' | 'enumeration'>;

/** `distinct`: how many different permutations the null holds. */
export function designLimits(
  settings: DesignSettings & Pick<FitSettings, 'sampleSize'>,
  known: KnownDesign = {},
  { relabellings: revealed, enumeration }: Shown = {},
  distinct: number = 0,
): DesignLimits {
  const given = designOf(settings, known);
  // Repeats count a labelling and its mirror image apart, unless the statistic is the same for both.
  const hasMirror = countsBothSides(settings) && !known.ignoresGroupNames && (given?.hasMirror ?? true);
  const logSides = hasMirror || doublesTail(settings) ? Math.LN2 : 0;
  const floorOf = (relabellings: number): number => Math.min(0, logSides - Math.log(relabellings));
  const splits = !given && known.split ? Math.round(Math.exp(logMostSplits(known.split))) : Infinity;
  const recorded = Math.min(splits, known.permutations ?? Infinity, enumeration?.relabellings ?? Infinity);
  const stated: Pick<DesignLimits, 'logFloor' | 'relabellings' | 'source'> =
    given && given.logFloor >= -Math.log(recorded)
      ? { logFloor: given.logFloor, relabellings: given.relabellings, source: 'given' }
      : { logFloor: -Math.log(recorded), relabellings: recorded, source: recorded < Infinity ? 'record' : undefined };
  const shortfall = revealed ? Math.exp(floorOf(revealed.estimate) - stated.logFloor) : 0;
  const chance = revealed && shortfall > LEAST_SHORTFALL ? gammainc(revealed.pairs / shortfall, revealed.pairs) : 1;
  const logPossibleFloor = given
    ? -Infinity
    : Math.min(floorOf(Math.max(distinct + 1, revealed?.atLeast ?? 0)), highestFloor(settings, known));
  // A bound must also hold for equal groups, the likeliest split.
  const ofEvenSplit =
    !given && known.split && designOf({ ...settings, groupSizes: evenSplit(known.split).join() }, known);
  const logStatedFloor = Math.max(stated.logFloor, ofEvenSplit ? ofEvenSplit.logFloor : -Infinity);
  return {
    ...(revealed && chance < OVERRULING_CHANCE.estimate
      ? { logFloor: floorOf(revealed.estimate), relabellings: revealed.estimate, source: 'repeats' }
      : stated),
    logBoundFloor: revealed && chance < OVERRULING_CHANCE.bound ? floorOf(revealed.atLeast) : logStatedFloor,
    logPossibleFloor,
  };
}

/** A file's tests nearly all have the same limits, which cost more than a count against a shared null. */
let last: { readonly inputs: readonly unknown[]; readonly limits: DesignLimits } | undefined;

/** The limits for one test, whose null has this many usable values. */
export function limitsOfTest(
  permuted: Float64Array,
  permutations: number,
  settings: FitSettings,
  context: StudyContext,
): DesignLimits {
  const repeats = repeatsIn(permuted, context);
  const distinct = Math.min(permutations, repeats?.distinct.length || Infinity);
  const inputs = [settings, context.design, repeats, distinct] as const;
  if (!last?.inputs.every((input, at) => input === inputs[at])) last = { inputs, limits: designLimits(...inputs) };
  return last.limits;
}

/** With the smaller group's size known, no design has fewer relabellings than two such groups. */
function highestFloor(settings: DesignSettings & Pick<FitSettings, 'sampleSize'>, known: KnownDesign): number {
  const size = Math.floor(settings.sampleSize ?? 0);
  return designOf({ ...settings, groupSizes: `${size},${size}` }, known)?.logFloor ?? 0;
}
