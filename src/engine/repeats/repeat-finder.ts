import { logBinomialUpperBound } from '../calibrated/binomial-bound';
import { NullSample } from '../null-sample';
import { areAllApart, NULLS_ON_GRID } from './all-apart';
import { chanceOfCoincidence } from './coincidence';
import { atPlaces, classSizes, pairsAmong, pairsWithin, Partition, placesWhere } from './partition';
import type { Repeats } from './repeats';
import { placesWithoutReplays } from './replays';

const MOST_WITNESSES = 48;
const WITNESS_LENGTH = 2000;
/** Of nulls this long the first few are held back, since a quicker test may show that there are no repeats. */
const LONG_NULL = 100_000;
/** Identical pairs count as repeats when ties would explain no more than this share of them. */
const COINCIDENT_SHARE = 0.02;

/**
 * Finds the permutations that give the same value in every test, from nulls of one length that come one at a time and in any order.
 * Where there are none, the first few nulls show it.
 */
export class RepeatFinder {
  private readonly partition: Partition;
  private readonly witnesses = new NullSample<undefined>(MOST_WITNESSES);
  /** The permutations for which some test has a value. */
  private readonly isPresent: Uint8Array;

  private held: { readonly key: number; readonly permuted: Float64Array }[] | undefined;
  private isApart = false;

  constructor(private readonly length: number) {
    this.held = length >= LONG_NULL ? [] : undefined;
    this.partition = new Partition(length);
    this.isPresent = new Uint8Array(length);
  }

  /** False once no further null can change the result. */
  get isOpen(): boolean {
    return !this.isApart && this.partition.hasRepeats;
  }

  /** `key` is a hash of the null. */
  add(key: number, permuted: Float64Array): void {
    // In a sorted null, and in a constant one, a value's place says nothing of its permutation.
    if (!this.isOpen || isMonotone(permuted)) return;
    if (!this.held) return this.split(key, permuted);
    if (this.held.push({ key, permuted: permuted.slice() }) < NULLS_ON_GRID) return;
    this.isApart = areAllApart(this.held.map((each) => each.permuted));
    this.splitByHeld();
  }

  private splitByHeld(): void {
    for (const { key, permuted } of this.held ?? []) if (this.isOpen) this.split(key, permuted);
    this.held = undefined;
  }

  private split(key: number, permuted: Float64Array): void {
    this.partition.split(permuted);
    for (let at = 0; at < permuted.length; at++) if (!Number.isNaN(permuted[at])) this.isPresent[at] = 1;
    this.witnesses.offer(key, permuted.subarray(0, WITNESS_LENGTH), undefined);
  }

  finish(): Repeats | undefined {
    const { length, isPresent } = this;
    this.splitByHeld();
    if (!this.isOpen) return undefined;
    const { firstOf } = this.partition;
    const places = placesWhere(length, (at) => isPresent[at] === 1);
    const labels = atPlaces(firstOf, places);
    if (pairsWithin(classSizes(labels)) === 0) return undefined;
    const kept = placesWithoutReplays(labels);
    const isReplayed = kept.length < labels.length;
    const [pairs, allPairs] = [pairsWithin(classSizes(atPlaces(labels, kept))), pairsAmong(kept.length)];
    const coincidence = chanceOfCoincidence(this.witnesses.members.map(({ values }) => values));
    // Where the remaining pairs may be mere ties, only the replays go.
    if (pairs === 0 || coincidence * allPairs > COINCIDENT_SHARE * pairs)
      return isReplayed ? { length, isReplayed, distinct: atPlaces(places, kept) } : undefined;
    return {
      length,
      isReplayed,
      distinct: placesWhere(length, (at) => isPresent[at] === 1 && firstOf[at] === at),
      // Two random draws are the same relabelling with a chance of one in their number.
      relabellings: { estimate: allPairs / pairs, atLeast: Math.exp(-logBinomialUpperBound(pairs, allPairs)), pairs },
    };
  }
}

function isMonotone(values: Float64Array): boolean {
  let [rises, falls, last] = [false, false, NaN];
  for (let at = 0; at < values.length && !(rises && falls); at++) {
    rises ||= values[at] > last;
    falls ||= values[at] < last;
    if (!Number.isNaN(values[at])) last = values[at];
  }
  return !(rises && falls);
}
