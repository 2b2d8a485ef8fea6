import { median } from '../numeric/sorted';
import { standardRanks } from './coincidence';
import { isCountOfHalvedBlocks, type Listing, listingsOfCount } from './listings';
import type { Enumeration } from './repeats';

/** −ln of how often random draws may pass for an enumeration: about once in a million nulls. */
const LEAST_EVIDENCE = 14;
/** Relative to the null's range, and less in a long null, so that few of its values tie by chance. */
const slackFor = (count: number): number => Math.min(2e-6, 0.005 / count);
/** The others may tie by chance. Random draws leave under 37% of the values in classes of any one size. */
const LEAST_EVEN_SHARE = 0.85;
const LEAST_STEP_SHARE = 0.1;
/** Two steps of single precision. */
const OBSERVED_TOLERANCE = 2 ** -22;

/** A test whose null is examined. */
export interface Witness {
  readonly observed: number;
  readonly permuted: Float64Array;
  /** A reader took a value out as the observed one, or knows that it was left out. */
  readonly observedRemoved?: boolean;
}

/** The null with the observed labelling put back, as often as it takes to make `relabellings` values. */
export function withObserved(observed: number, permuted: Float64Array, relabellings: number): Float64Array {
  const whole = new Float64Array(relabellings).fill(observed);
  whole.set(permuted, relabellings - permuted.length);
  return whole;
}

/** The sizes of the runs of equal values, and that of the observed value's run. */
function tiesOf(sorted: Float64Array, observed: number, slack: number): { sizes: number[]; ofObserved: number } {
  const sizes: number[] = [];
  let ofObserved = 0;
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    // The values of F crowd near 0, where only their own size tells them apart.
    const width = Math.min(slack, slackFor(1) * (Math.abs(sorted[from]) + slack));
    while (sorted[to] <= sorted[from] + width) to++;
    sizes.push(to - from);
    if (Math.abs(observed - sorted[from]) <= OBSERVED_TOLERANCE * Math.abs(observed)) ofObserved = to - from;
  }
  return { sizes, ofObserved };
}

/** Random draws give a value and its mirror image equally often, c times each, with a chance of about 1/√(πc). */
function isMirrored(sorted: Float64Array, sizes: readonly number[], slack: number): boolean {
  const last = sorted.length - 1;
  return (
    sorted.every((value, at) => Math.abs(value + sorted[last - at] - sorted[0] - sorted[last]) <= slack) &&
    sizes.slice(0, sizes.length >> 1).reduce((sum, size) => sum + Math.log(Math.PI * size) / 2, 0) > LEAST_EVIDENCE
  );
}

/** How often nearly every value occurs, or 0 if they differ in that as random draws do. */
function evenSize(sizes: readonly number[], count: number): number {
  const size = median(sizes);
  const even = sizes.filter((each) => each === size).length;
  const evidence = ((2 * even - sizes.length - 1) * Math.log(2 * Math.PI * size)) / 2;
  return even * size >= LEAST_EVEN_SHARE * count && evidence > LEAST_EVIDENCE ? size : 0;
}

/** As from workers that share a seed. */
function isPeriodic(values: Float64Array): boolean {
  const period = values.indexOf(values[0], 1);
  return (
    period > 0 &&
    period <= 0.6 * values.length &&
    values.every((value, at) => at < period || value === values[at - period])
  );
}

/** Not so a null that is sorted, in one piece or batch by batch, or nearly constant: its steps would fit a listing too easily. */
function risesAndFalls(values: Float64Array): boolean {
  let [rises, falls] = [0, 0];
  for (let at = 1; at < values.length; at++) {
    if (values[at] > values[at - 1]) rises++;
    if (values[at] < values[at - 1]) falls++;
  }
  return Math.min(rises, falls) >= LEAST_STEP_SHARE * values.length;
}

/**
 * Whether the values step from one to the next as the listed relabellings do, with an effect for each trait.
 * Steps are compared, since a chain of random swaps also drifts, but steps at random.
 */
function follows(ranks: Float64Array, { traits, first, advance }: Listing): boolean {
  const [sums, counts] = [new Float64Array(traits), new Float64Array(traits)];
  for (let at = 0, own = first(); at < ranks.length; at++) {
    if (at > 0) advance(own);
    for (let place = 0; place < own.length; place++) {
      sums[own[place]] += ranks[at];
      counts[own[place]]++;
    }
  }
  const effects = sums.map((sum, trait) => sum / counts[trait]);
  let [before, products, squares, fittedSquares] = [0, 0, 0, 0];
  for (let at = 0, own = first(); at < ranks.length; at++) {
    if (at > 0) advance(own);
    let fitted = 0;
    for (let place = 0; place < own.length; place++) fitted += effects[own[place]];
    if (at > 0) {
      const step = ranks[at] - ranks[at - 1];
      products += step * (fitted - before);
      squares += step ** 2;
      fittedSquares += (fitted - before) ** 2;
    }
    before = fitted;
  }
  const explained = Math.min(1, products ** 2 / (squares * fittedSquares));
  // By chance this is like χ² on `traits` degrees of freedom, and up to twice that since neighbouring steps share a value.
  return explained > 0.5 && (traits - ranks.length) * Math.log1p(-explained) > 4 * (traits + LEAST_EVIDENCE);
}

function evidenceFor(witness: Witness, count: number, isStated: boolean): Enumeration['evidence'] | undefined {
  const { observed, permuted } = witness;
  const listings = listingsOfCount(count);
  if (!isStated && listings.length === 0 && !isCountOfHalvedBlocks(count)) return undefined;
  const whole = withObserved(observed, permuted, count);
  const sorted = whole.toSorted();
  // Missing values are sorted last.
  const range = sorted[count - 1] - sorted[0];
  if (!(range > 0 && range < Infinity)) return undefined;
  const slack = slackFor(count) * range;
  const { sizes, ofObserved } = tiesOf(sorted, observed, slack);
  if (ofObserved > 0 && isMirrored(sorted, sizes, slackFor(1) * range)) return 'mirror';
  const size = evenSize(sizes, count);
  if (size > 1 && ofObserved === size && count % size === 0 && !isPeriodic(permuted)) return 'even';
  if (count - permuted.length > 1) return undefined;
  if (isStated && size === 1) return 'even';
  if (listings.length === 0 || !risesAndFalls(permuted)) return undefined;
  const ranks = standardRanks(whole);
  // The observed labelling comes first or last. A listing of the other group's members runs backwards.
  const arrangements = [ranks, ...(count > permuted.length ? [ranks.map((_, at) => ranks[(at + 1) % count])] : [])];
  const isListed = (values: Float64Array): boolean => listings.some((listing) => follows(values, listing));
  return arrangements.some((values) => isListed(values) || isListed(values.toReversed())) ? 'order' : undefined;
}

/**
 * Whether a null lists every relabelling once, perhaps but the observed one. A fitting count proves nothing, since
 * 1,024 or 1,000 + 1 random draws have one too, so the values must bear it out. `stated` is the given design's count.
 */
export function findEnumeration(witness: Witness, stated?: number): Enumeration | undefined {
  // Where the observed labelling was left out, a reader may have taken its twin for it.
  for (let lacking = 0; lacking <= (witness.observedRemoved ? 2 : 1); lacking++) {
    const relabellings = witness.permuted.length + lacking;
    const evidence = evidenceFor(witness, relabellings, relabellings === stated);
    if (evidence) return { relabellings, evidence };
  }
  return undefined;
}
