import type { KnownDesign } from '../../engine/design';
import { knownDesign } from '../../engine/known-design';
import { findEnumeration, type Witness } from '../../engine/repeats/enumeration';
import { RepeatFinder } from '../../engine/repeats/repeat-finder';
import type { Enumeration, Repeats } from '../../engine/repeats/repeats';
import type { Dataset } from '../../formats/dataset';
import { fingerprintNull } from '../tables/fingerprint';
import type { FitTable } from '../tables/fit-table';
import { nullSharer } from './shared-nulls';

/** Enough to tell all permutations apart in nearly every file, so that no whole batch need be read. */
const FIRST_TESTS = 8;
/** Each length that is examined holds a few nulls in memory. */
const MOST_LENGTHS = 32;
/** Of each length the first nulls are kept, to tell an enumeration: up to `FIRST_TESTS`, until they hold this many values. */
const WITNESS_VALUES = 100_000;

/** Looks for repeated permutations and full enumerations, apart for each length of null, and reads only as far as it must. */
export class RepeatSurvey {
  /** By ascending length. */
  repeats: readonly Repeats[] = [];
  private readonly witnesses = new Map<number, Witness[]>();
  private readonly firstNulls: readonly Float64Array[];
  /** By the given design's number of relabellings. */
  private readonly findings = new Map<number | undefined, readonly Repeats[]>();
  private readonly designs = new Map<boolean, KnownDesign>();
  private readonly examined = new Set<number>();

  /** Examines the length that the first nulls have, which in most files is the only one. */
  constructor(private readonly dataset: Dataset) {
    if (dataset.info.hasNull) this.examine(new Map(), true);
    this.firstNulls = [...this.witnesses.values()].flat().map(({ permuted }) => permuted);
  }

  design(arePValues: boolean): KnownDesign {
    const design =
      this.designs.get(arePValues) ?? knownDesign(this.dataset.info.design ?? {}, this.firstNulls, arePValues);
    this.designs.set(arePValues, design);
    return design;
  }

  /** As `repeats`, but with the lengths that list every relabelling marked as such. `stated` is the given design's number. */
  findingsFor(stated: number | undefined): readonly Repeats[] {
    const found =
      this.findings.get(stated) ??
      [...this.witnesses.keys()]
        .sort((a, b) => a - b)
        .flatMap((length): Repeats | Repeats[] => {
          const enumeration = this.enumerationOf(length, stated);
          if (enumeration) return { length, distinct: new Int32Array(), isReplayed: false, enumeration };
          return this.repeats.filter((each) => each.length === length);
        });
    this.findings.set(stated, found);
    return found;
  }

  /** Examines the lengths of null that only turned up during fitting. True if they show something, so the fits must be redone. */
  extendTo(table: FitTable): boolean {
    const lengths = new Set<number>();
    for (let index = 0; index < table.count; index++)
      if (table.has(index) && !table.isExact(index)) lengths.add(table.nullLength(index));
    const wanted = [...lengths].filter((length) => length > 1 && !this.examined.has(length)).sort((a, b) => b - a);
    if (wanted.length === 0) return false;
    const [repeated, before] = [this.repeats.length, [...this.findings]];
    this.examine(new Map(wanted.slice(0, MOST_LENGTHS).map((length) => [length, new RepeatFinder(length)])), false);
    for (const length of wanted) this.examined.add(length);
    this.findings.clear();
    return (
      this.repeats.length > repeated || before.some(([stated, { length }]) => this.findingsFor(stated).length > length)
    );
  }

  private enumerationOf(length: number, stated: number | undefined): Enumeration | undefined {
    const { design, added } = this.dataset.info;
    if (design?.permutations === length + 1 && !added) return { relabellings: length + 1, evidence: 'record' };
    return this.witnesses
      .get(length)
      ?.reduce<Enumeration | undefined>((found, witness) => found ?? findEnumeration(witness, stated), undefined);
  }

  private keepAsWitness({ observed, permuted, observedRemoved }: Witness): void {
    const kept = this.witnesses.get(permuted.length) ?? [];
    this.witnesses.set(permuted.length, kept);
    if (kept.length < FIRST_TESTS && kept.length * permuted.length < WITNESS_VALUES)
      kept.push({ observed, permuted: permuted.slice(), observedRemoved });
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
        if (info.isShared && permuted === last) return;
        this.keepAsWitness(test);
        finder.add(fingerprintNull(permuted), permuted);
        last = permuted;
      });
    }
    for (const length of finders.keys()) this.examined.add(length);
    const found = [...finders.values()].flatMap((finder) => finder.finish() ?? []);
    this.repeats = [...this.repeats, ...found].sort((a, b) => a.length - b.length);
  }
}
