import { createHash } from 'node:crypto';
import { plural } from '../notation';
import type { Results } from '../results/results';
import type { Analysis, CallChanges, FamilyFacts, LoadedTest, Rerun, StudyFacts, TestResult } from '../results/types';
import { layerOfScope } from '../settings/layers';
import type { OptionKey, SettingsLayer, SettingsPatch } from '../settings/options';

const TESTS_PER_BATCH = 2000;

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

/** The names of files, with as much of their folders as tells them apart. */
export function distinctNames(files: readonly string[]): string[] {
  for (let depth = 1; ; depth++) {
    const names = files.map((file) => file.split(/[\\/]/).slice(-depth).join('/'));
    if (new Set(names).size === names.length) return names;
  }
}

function differenceOf(own: SettingsLayer, usual: SettingsLayer): SettingsLayer {
  const keys = Object.keys(layerOfScope({ ...usual, ...own }, 'test')) as OptionKey[];
  return Object.fromEntries(keys.filter((key) => own[key] !== usual[key]).map((key) => [key, own[key] ?? 'not set']));
}

/** The finished results of a family's files, as one list. */
export class FamilyResults implements Analysis {
  readonly dataset: Analysis['dataset'];
  readonly tests: Analysis['tests'];
  readonly study: StudyFacts;
  private readonly names: readonly string[];
  private readonly starts: number[] = [0];

  constructor(
    private readonly members: readonly Results[],
    private readonly family: FamilyFacts,
    rerun: Rerun,
    autoChanges?: CallChanges,
  ) {
    for (const [at, { dataset }] of members.entries()) this.starts.push(this.starts[at] + dataset.count);
    const count = this.starts[members.length];
    const ownColumns = distinct(members.flatMap(({ study }) => study.info.ownColumns));
    this.names = distinctNames(family.files);
    this.dataset = { count, batchSize: TESTS_PER_BATCH, ownCells: (from, to) => this.ownCells(ownColumns, from, to) };
    this.tests = { count, ids: members.flatMap(({ tests }) => tests.ids), line: () => -1, span: () => undefined };
    this.study = this.joinFacts(ownColumns, rerun, autoChanges);
  }

  withAutoChanges(autoChanges: CallChanges): Analysis {
    return new FamilyResults(this.members, this.family, this.study.rerun, autoChanges);
  }

  has(index: number): boolean {
    return index >= 0 && index < this.dataset.count;
  }

  logP(index: number): number {
    return this.inMember(index, (member, own) => member.logP(own));
  }

  result(index: number): TestResult {
    return this.inMember(index, (member, own, file) => Object.assign(member.result(own), { index, file }));
  }

  hasRefit(index: number): boolean {
    return this.inMember(index, (member, own) => member.hasRefit(own));
  }

  load(index: number, patch?: SettingsPatch): LoadedTest {
    return this.inMember(index, (member, own) => member.load(own, patch));
  }

  assertUnchanged(): void {
    for (const member of this.members) member.assertUnchanged();
  }

  checksums(): { name: string; sha256: string }[] {
    const sums = this.members.flatMap((member) => member.checksums());
    return [...new Map(sums.map((sum) => [sum.name + sum.sha256, sum])).values()];
  }

  private inMember<T>(index: number, use: (member: Results, own: number, name: string) => T): T {
    const at = this.starts.findLastIndex((start) => start <= index);
    return use(this.members[at], index - this.starts[at], this.names[at]);
  }

  private ownCells(columns: readonly string[], from: number, to: number): string[][] {
    return this.members.flatMap(({ dataset, study: { info } }, at) => {
      const [first, end] = [Math.max(0, from - this.starts[at]), Math.min(dataset.count, to - this.starts[at])];
      const places = columns.map((column) => info.ownColumns.indexOf(column));
      return first < end ? dataset.ownCells(first, end).map((cells) => places.map((place) => cells[place] ?? '')) : [];
    });
  }

  private joinFacts(ownColumns: readonly string[], rerun: Rerun, autoChanges?: CallChanges): StudyFacts {
    const { family } = this;
    const studies = this.members.map(({ study }) => study);
    const [first] = studies;
    const infos = studies.map(({ info }) => info);
    const { effectColumn } = first.info;
    const info = {
      format: distinct(infos.map(({ format }) => format)).join(' and '),
      layout: `${plural(infos.length, 'file')} as one family`,
      hasNull: infos.some(({ hasNull }) => hasNull),
      isPermutationCountGuessed: infos.every((each) => each.isPermutationCountGuessed),
      notes: [],
      ownColumns,
      effectColumn: infos.every((each) => each.effectColumn === effectColumn) ? effectColumn : undefined,
      nullMethod: distinct(infos.flatMap(({ nullMethod }) => nullMethod ?? [])).join(' '),
      added: infos.flatMap(({ added }) => added ?? []),
    };
    const versions = studies.map(({ version }) => version).join();
    return {
      path: family.path ?? first.path,
      version: createHash('sha256').update(versions).digest('hex'),
      dependencies: distinct(family.dependencies),
      autoChanges,
      info,
      hasCalls: true,
      family,
      rerun,
      files: studies.map(({ files }, at) => ({ ...files[0], name: this.names[at] })),
      settings: { ...first.settings, familySize: family.size > family.tested ? family.size : undefined },
      exceptions: studies
        .map(({ settings }, at) => ({ file: this.names[at], settings: differenceOf(settings, first.settings) }))
        .filter(({ settings }) => Object.keys(settings).length > 0),
      chosen: rerun.flags,
      perTest: distinct(studies.flatMap(({ perTest }) => perTest)),

      phase: 'done',
    };
  }
}
