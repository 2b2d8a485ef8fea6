import { RepeatFinder } from '../../engine/repeats/repeat-finder';
import type { Repeats } from '../../engine/repeats/repeats';
import type { Dataset } from '../../formats/dataset';
import { fingerprintNull } from '../tables/fingerprint';
import type { FitTable } from '../tables/fit-table';
import { nullSharer } from './shared-nulls';

/** Enough to tell all permutations apart in nearly every file, so that no whole batch need be read. */
const FIRST_TESTS = 8;
/** Each length that is examined holds a few nulls in memory. */
const MOST_LENGTHS = 32;

/** Looks for repeated permutations, apart for each length of null, and reads only as far as it must. */
export class RepeatSurvey {
  /** By ascending length. */
  readonly found: Repeats[] = [];
  private readonly examined = new Set<number>();

  /** Examines the length that the first nulls have, which in most files is the only one. */
  constructor(private readonly dataset: Dataset) {
    if (dataset.info.hasNull) this.examine(new Map(), true);
  }

  /** Examines the lengths of null that only turned up during fitting. True if they have repeats, so the fits must be redone. */
  extendTo(table: FitTable): boolean {
    const lengths = new Set<number>();
    for (let index = 0; index < table.count; index++) if (table.has(index)) lengths.add(table.nullLength(index));
    const wanted = [...lengths].filter((length) => length > 1 && !this.examined.has(length)).sort((a, b) => b - a);
    const before = this.found.length;
    this.examine(new Map(wanted.slice(0, MOST_LENGTHS).map((length) => [length, new RepeatFinder(length)])), false);
    for (const length of wanted) this.examined.add(length);
    return this.found.length > before;
  }

  /** `isFirst`: adds a finder for each length among the first tests. */
  private examine(finders: Map<number, RepeatFinder>, isFirst: boolean): void {
    const { count, batchSize, info } = this.dataset;
    const share = nullSharer(info.isShared);
    let last: Float64Array | undefined;
    for (let from = 0, to; from < count; from = to) {
      const isAdding = isFirst && from === 0;
      if (!isAdding && ![...finders.values()].some(({ isOpen }) => isOpen)) break;
      to = Math.min(count, from === 0 ? FIRST_TESTS : from + batchSize - (from % batchSize));
      this.dataset.read(from, to, (test) => {
        const { length } = test.permuted;
        if (isAdding && length > 1 && !finders.has(length)) finders.set(length, new RepeatFinder(length));
        const finder = finders.get(length);
        if (test.problem || !finder?.isOpen) return;
        const { permuted } = share(test);
        if (!info.isShared || permuted !== last) finder.add(fingerprintNull(permuted), permuted);
        last = permuted;
      });
    }
    for (const length of finders.keys()) this.examined.add(length);
    this.found.push(...[...finders.values()].flatMap((finder) => finder.finish() ?? []));
    this.found.sort((a, b) => a.length - b.length);
  }
}
