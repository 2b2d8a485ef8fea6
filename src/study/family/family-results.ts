import { createHash } from 'node:crypto';
import { plural } from '../format';
import type { Results } from '../results';
import { layerOfScope } from '../settings/layers';
import { resultsOf, tally } from '../tally';
import type {
  Analysis,
  Finding,
  LoadedTest,
  OptionKey,
  Rerun,
  SettingsLayer,
  SettingsPatch,
  StudySummary,
  TestResult,
} from '../types';
import type { Adjustment } from './adjustment';
import { distinctNames } from './file-names';

const TESTS_PER_BATCH = 2000;

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

function differenceOf(own: SettingsLayer, usual: SettingsLayer): SettingsLayer {
  const keys = Object.keys(layerOfScope({ ...usual, ...own }, 'test')) as OptionKey[];
  return Object.fromEntries(keys.filter((key) => own[key] !== usual[key]).map((key) => [key, own[key] ?? 'not set']));
}

/** The finished results of a family's files, as one list. */
export class FamilyResults implements Analysis {
  readonly revision: number;
  readonly dataset: Analysis['dataset'];
  readonly tests: Analysis['tests'];
  readonly summary: StudySummary;
  private readonly names: readonly string[];
  private readonly starts: number[] = [0];

  constructor(
    private readonly members: readonly Results[],
    private readonly adjustment: Adjustment,
    rerun: Rerun,
  ) {
    for (const [at, { dataset }] of members.entries()) this.starts.push(this.starts[at] + dataset.count);
    const count = this.starts[members.length];
    const ownColumns = distinct(members.flatMap(({ info }) => info.ownColumns));
    this.names = distinctNames(adjustment.family.files);
    this.revision = Math.max(...members.map(({ revision }) => revision));
    this.dataset = { count, batchSize: TESTS_PER_BATCH, ownCells: (from, to) => this.ownCells(ownColumns, from, to) };
    this.tests = { count, ids: members.flatMap(({ tests }) => tests.ids), line: () => -1, span: () => undefined };
    this.summary = this.summarize(ownColumns, rerun);
  }

  has(index: number): boolean {
    return index >= 0 && index < this.dataset.count;
  }

  logP(index: number): number {
    return this.inMember(index, (member, own) => member.logP(own));
  }

  result(index: number): TestResult {
    return this.inMember(index, (member, own, file) =>
      Object.assign(member.result(own), { index, file, span: undefined }),
    );
  }

  indexOf(id: string): number | undefined {
    const index = this.tests.ids.indexOf(id);
    return index < 0 ? undefined : index;
  }

  *findings(): Generator<Finding> {
    yield* this.fileFindings();
    for (let index = 0; index < this.dataset.count; index++) yield* this.findingsOf(index);
  }

  findingsOf(index: number): Finding[] {
    return this.inMember(index, (member, own, file) =>
      member.findingsOf(own).map((finding) => ({ ...finding, index, file })),
    );
  }

  fileFindings(): Finding[] {
    const { findings } = this.adjustment;
    const own = this.members.flatMap((member, at) =>
      member
        .fileFindings()
        .filter((finding) => !findings.includes(finding))
        .map((finding) => ({ ...finding, file: this.names[at] })),
    );
    return [...findings, ...own];
  }

  load(index: number, patch?: SettingsPatch): LoadedTest {
    return this.inMember(index, (member, own) => member.load(own, patch));
  }

  assertUnchanged(): void {
    for (const member of this.members) member.assertUnchanged();
  }

  checksums(): { name: string; sha256: string }[] {
    return [
      ...new Map(
        this.members.flatMap((member) => member.checksums()).map((sum) => [sum.name + sum.sha256, sum]),
      ).values(),
    ];
  }

  private inMember<T>(index: number, use: (member: Results, own: number, name: string) => T): T {
    const at = this.starts.findLastIndex((start) => start <= index);
    return use(this.members[at], index - this.starts[at], this.names[at]);
  }

  private ownCells(columns: readonly string[], from: number, to: number): string[][] {
    return this.members.flatMap(({ dataset, info }, at) => {
      const [first, end] = [Math.max(0, from - this.starts[at]), Math.min(dataset.count, to - this.starts[at])];
      const places = columns.map((column) => info.ownColumns.indexOf(column));
      return first < end ? dataset.ownCells(first, end).map((cells) => places.map((place) => cells[place] ?? '')) : [];
    });
  }

  private summarize(ownColumns: readonly string[], rerun: Rerun): StudySummary {
    const { family } = this.adjustment;
    const summaries = this.members.map(({ summary }) => summary);
    const [first] = summaries;
    const infos = summaries.map(({ info }) => info);
    const notes = distinct(infos.flatMap((info) => info.notes)).map((note) => {
      const names = this.names.filter((_, at) => infos[at].notes.includes(note));
      return names.length === infos.length ? note : `${names.join(', ')}: ${note}`;
    });
    const info = {
      format: distinct(infos.map(({ format }) => format)).join(' and '),
      layout: `${plural(infos.length, 'file')} as one family`,
      hasNull: true,
      notes,
      ownColumns,
      effectColumn: infos.every(({ effectColumn }) => effectColumn === infos[0].effectColumn)
        ? infos[0].effectColumn
        : undefined,
      nullMethod: distinct(infos.flatMap(({ nullMethod }) => nullMethod ?? [])).join(' '),
      added: infos.flatMap(({ added }) => added ?? []),
    };
    return {
      path: family.path ?? first.path,
      version: createHash('sha256')
        .update(summaries.map(({ version }) => version).join())
        .digest('hex'),
      dependencies: distinct([
        ...summaries.flatMap(({ dependencies }) => dependencies),
        ...(family.path ? [family.path] : []),
      ]),
      info,
      family,
      rerun,
      computations: summaries.flatMap(({ computations }) => computations ?? []),
      settings: { ...first.settings, familySize: family.size > family.tested ? family.size : undefined },
      exceptions: summaries
        .map(({ settings }, at) => ({ file: this.names[at], settings: differenceOf(settings, first.settings) }))
        .filter(({ settings }) => Object.keys(settings).length > 0),
      chosen: rerun.flags,
      perTest: distinct(summaries.flatMap(({ perTest }) => perTest)),
      adjustmentLabel: first.adjustmentLabel,
      phase: 'done',
      ...tally(resultsOf(this), this.fileFindings(), info, this.dataset.count),
    };
  }
}
