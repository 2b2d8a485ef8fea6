import { type Dataset, type DatasetInfo, forEachTest } from '../../dataset';
import { batchSizeFor } from '../../decode/matrix';
import { NO_VALUES } from '../../decode/row-plan';
import { InputError } from '../../errors';
import type { FileSet } from '../../io/file-set';
import { TAKEN_OUT } from '../observed-inside';
import { BatchScales } from '../scale/batch-scale';
import { thinned } from '../scale/values';
import { extendedReader } from './extended-reader';
import { NullSpool } from './null-spool';
import type { NullPrefixes } from './prefix-tree';
import { beginningOf, PROBED_TESTS, RepeatedBatches } from './repeats';

const MOST_WARNINGS = 20;
const MOST_NAMED_TESTS = 10;

/** What is kept of a null to compare later batches with. */
interface Probed {
  readonly beginning: Float64Array;
  readonly sample: Float64Array;
}

export function fewOf(warnings: readonly string[]): string[] {
  const more = warnings.length - MOST_WARNINGS;
  return more > 1
    ? [...warnings.slice(0, MOST_WARNINGS), `There are ${more} more warnings about the batches.`]
    : [...warnings];
}

/** A dataset's tests, and the further batches of permutations that join their nulls one after another. */
export class JoinedBatches {
  readonly names: string[] = [];
  readonly observed: Float64Array;
  private readonly gained: Int32Array;
  private readonly spool: NullSpool;
  private readonly earlier = new RepeatedBatches();
  private readonly inBase = new Map<number, Probed>();
  private readonly infos: Pick<DatasetInfo, 'notes' | 'rounding' | 'unlistedTests'>[] = [];
  private readonly warnings: string[] = [];
  private readonly scales: BatchScales;
  private readonly scaleWarnings: string[] = [];
  private readonly withoutNull = new Set<number>();
  private longest = 0;
  private holdsSizes = false;

  constructor(
    private readonly base: Dataset,
    private readonly baseName: string,
    files: FileSet,
  ) {
    this.observed = new Float64Array(base.count);
    this.gained = new Int32Array(base.count);
    this.spool = new NullSpool(baseName, base.count, files);
    forEachTest(base, ({ id, observed, permuted, nullHoldsSizes }, index) => {
      this.names.push(id);
      this.observed[index] = observed;
      if (permuted.length === 0) this.withoutNull.add(index);
      this.longest = Math.max(this.longest, permuted.length);
      this.holdsSizes ||= nullHoldsSizes ?? false;
    });
    const { isShared = false, familyWise } = base.info;
    this.scales = new BatchScales(this.names, (test) => this.nullInBase(test).sample, isShared && !familyWise);
  }

  get hasAllNulls(): boolean {
    return this.withoutNull.size === 0;
  }

  /** `batch` lists the same tests in the same order, each with its permutations in that batch, if any. */
  add(batch: Dataset, name: string): void {
    this.assertAlike(batch, name);
    const probe = new Map<number, Float64Array>();
    const samples = new Map<number, Float64Array>();
    const { spool } = this;
    let hasFirstNulls = false;
    let shared: { readonly values: Float64Array; readonly start: number } | undefined;
    forEachTest(batch, ({ id, observed, permuted, problem, nullHoldsSizes = false }, index) => {
      if (id !== this.names[index]) throw new InputError(`${name} lists other tests than ${this.baseName}.`);
      if (permuted.length === 0) return;
      if (nullHoldsSizes !== this.holdsSizes)
        throw new InputError(`One of ${name} and ${this.baseName} holds absolute values, and the other signed ones.`);
      if (problem) spool.problems.set(index, { message: problem.message });
      if (Number.isNaN(this.observed[index])) this.observed[index] = observed;
      this.gained[index] += permuted.length;
      if (this.withoutNull.delete(index)) hasFirstNulls = true;
      if (shared?.values.buffer === permuted.buffer) return spool.point(index, shared.start, permuted.length);
      const start = spool.write(index, permuted);
      if (batch.info.isShared) shared = { values: permuted, start };
      if (probe.size === PROBED_TESTS) return;
      probe.set(index, beginningOf(permuted));
      samples.set(index, thinned(permuted));
    });
    spool.endBatch();
    const { notes, rounding, unlistedTests } = batch.info;
    this.infos.push({ notes, rounding, unlistedTests });
    this.warnings.push(...(batch.info.warnings ?? []), ...this.repeats(probe, name));
    this.scaleWarnings.push(...this.scales.check(samples, name, this.baseName));
    if (hasFirstNulls) this.scaleWarnings.push(...(batch.info.scaleWarnings ?? []));
  }

  /** `areAdded`: the batches came after the file's own results, and leave its reading as it is. */
  finish(areAdded: boolean): Dataset {
    const { base, gained, infos } = this;
    if (infos.length === 0) return base;
    const { info } = base;
    const length = this.longest + gained.reduce((total, count) => total + count, 0) / base.count;
    const reader = extendedReader(base, this.spool.finish(length), { gained, observed: this.observed });
    const tookOut = infos.some(({ notes }) => notes.includes(TAKEN_OUT));
    return {
      ...base,
      ...reader,
      batchSize: Math.min(base.batchSize, batchSizeFor(length)),
      original: areAdded ? base : undefined,
      info: {
        ...info,
        ...(areAdded
          ? { layout: `${info.layout}, with added permutations`, added: this.groups() }
          : {
              layout: `${info.layout}, and ${infos.length} more ${infos.length > 1 ? 'batches' : 'batch'}`,
              rounding: [info, ...infos].find(({ rounding }) => rounding)?.rounding,
            }),
        unlistedTests: [info, ...infos].reduce((most, { unlistedTests = 0 }) => Math.max(most, unlistedTests), 0),
        notes: [...new Set([...info.notes, ...(tookOut ? [TAKEN_OUT] : [])])],
        warnings: [...new Set([...(info.warnings ?? []), ...fewOf([...new Set(this.warnings)])])],
        scaleWarnings: [...(info.scaleWarnings ?? []), ...fewOf(this.scaleWarnings)],
      },
    };
  }

  private assertAlike({ info, count }: Dataset, name: string): void {
    const own = this.base.info;
    if (count !== this.base.count) throw new InputError(`${name} lists other tests than ${this.baseName}.`);
    if (own.implied?.exact)
      throw new InputError(`${this.baseName} lists every permutation, so those in ${name} cannot be added.`);
    if (info.familyWise !== own.familyWise || info.isShared !== own.isShared)
      throw new InputError(
        `Only one of ${name} and ${this.baseName} is ${info.isShared === own.isShared ? 'a null of maxima' : 'shared by all tests'}, so they cannot be joined.`,
      );
    const [theirs, ours] = [info.implied?.alternative, own.implied?.alternative];
    if (theirs && ours && theirs !== ours)
      this.warnings.push(
        `${name} was saved as ${theirs}, but ${this.baseName} as ${ours}. Check that they are one test.`,
      );
  }

  private repeats(probe: NullPrefixes, name: string): string[] {
    const ofBase = new Map([...probe.keys()].map((test) => [test, this.nullInBase(test).beginning]));
    const repeated = this.earlier.add(name, probe, { name: this.baseName, prefixes: ofBase });
    return repeated
      ? [
          `${name} repeats the permutations of ${repeated}, which then count twice. Remove it, or run it again with another seed.`,
        ]
      : [];
  }

  private nullInBase(test: number): Probed {
    if (!this.inBase.has(test))
      this.base.read(test, test + 1, ({ permuted }) =>
        this.inBase.set(test, { beginning: beginningOf(permuted), sample: thinned(permuted) }),
      );
    return this.inBase.get(test) ?? { beginning: NO_VALUES, sample: NO_VALUES };
  }

  private groups(): DatasetInfo['added'] {
    const groups = new Map<number, { permutations: number; tests: number; names: string[] }>();
    this.gained.forEach((permutations, index) => {
      if (permutations === 0) return;
      const group = groups.get(permutations) ?? { permutations, tests: 0, names: [] };
      if (group.tests++ < MOST_NAMED_TESTS) group.names.push(this.names[index]);
      groups.set(permutations, group);
    });
    return [...groups.values()];
  }
}
