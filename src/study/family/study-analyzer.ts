import { InputError, UnreachableError } from '../../formats/errors';
import type { Expected } from '../../formats/io/expected';
import { FileSet } from '../../formats/io/file-set';
import { searchFor } from '../../formats/io/patterns';
import { type Adjustment, adjustTogether } from '../results/adjustment';
import type { Results } from '../results/results';
import { adjustedFile, type AdjustedFile } from '../results/stages';
import type { Analysis } from '../results/types';
import { Analyzer, type AnalyzerOptions } from '../run/analyzer';
import type { RunObserver } from '../run/pipeline';
import type { StudyRequest } from '../source/setup';
import { isFamilyFile } from '../study-file/path';
import { FamilyResults } from './family-results';
import { type Family, findFamily } from './find-family';
import { asFamilyError, type Member, rerunOf, stillHolds, toMember } from './member';

function adjustFamily(family: Family, members: readonly Member[]): Adjustment {
  const adjustment = adjustTogether(members, family.size, family.path);
  const hasLimitsByFile = members.some(({ looksAcrossTests }) => looksAcrossTests);
  return { ...adjustment, family: { ...adjustment.family, warnings: family.warnings, hasLimitsByFile } };
}

const offsetOf = (members: readonly Member[], at: number): number =>
  members.slice(0, at).reduce((total, { logP }) => total + logP.length, 0);

/** Analyses a result file, alone or within its family, or a whole family. */
export class StudyAnalyzer {
  /** The family's files, as far as the last run got. */
  members: Member[] = [];
  private readonly analyzers = new Map<string, Analyzer>();
  private familyFiles = new FileSet();

  constructor(private readonly options: AnalyzerOptions = {}) {}

  /** Every file that the last run looked at, as it found them, whether or not it succeeded. */
  get stamps(): Map<string, string> {
    return new Map([
      ...this.familyFiles.seen,
      ...[...this.members, ...this.analyzers.values()].flatMap(({ stamps }) => [...stamps]),
    ]);
  }

  get expected(): Expected[] {
    return [
      ...new Set([this.familyFiles, ...this.members, ...this.analyzers.values()].flatMap(({ expected }) => expected)),
    ];
  }

  get fitted(): number {
    return [...this.analyzers.values()].reduce((total, { fitted }) => total + fitted, 0);
  }

  /** `known` are files of the family that other threads have analysed. */
  async analyze(request: StudyRequest, observer: RunObserver = {}, known: readonly Member[] = []): Promise<Analysis> {
    const earlier = [...this.members, ...known];
    this.members = [];
    this.familyFiles = new FileSet();
    const family = await findFamily(request, this.familyFiles).catch((error: unknown) => {
      this.keepOnly([]);
      const isOutside = error instanceof UnreachableError && error.reason === 'outside';
      const isOwn =
        isOutside ||
        isFamilyFile(request.path) ||
        !(error instanceof UnreachableError) ||
        searchFor(request.path) !== undefined ||
        request.others?.length;
      throw isOwn
        ? error
        : new InputError(`A file of its family is missing. Open the family file to locate it. ${error.message}`);
    });
    this.keepOnly(family?.isWhole ? family.members.map(({ path }) => path) : [request.path]);
    if (!family) return this.analyzerOf(request.path).analyze(request, observer);
    return family.isWhole
      ? this.analyzeWhole(family, request, observer)
      : this.analyzeMember(family, request, observer, earlier);
  }

  /** Closes the files until the next read. */
  release(): void {
    for (const analyzer of this.analyzers.values()) analyzer.release();
  }

  dispose(): void {
    this.keepOnly([]);
  }

  private keepOnly(files: readonly string[]): void {
    for (const [file, analyzer] of this.analyzers)
      if (!files.includes(file) && this.analyzers.delete(file)) analyzer.dispose();
  }

  private analyzerOf(file: string): Analyzer {
    const analyzer = this.analyzers.get(file) ?? new Analyzer(this.options);
    this.analyzers.set(file, analyzer);
    return analyzer;
  }

  /** Leaves the adjustment to the caller. */
  private async fit(request: StudyRequest, { signal }: RunObserver): Promise<[Results, Member]> {
    const analyzer = this.analyzerOf(request.path);
    try {
      const results = await analyzer.analyze(request, { signal, adjust: () => undefined });
      return [results, toMember(results, analyzer.stamps, analyzer.expected)];
    } catch (error) {
      throw asFamilyError(error, request.path);
    }
  }

  private async analyzeWhole(family: Family, request: StudyRequest, observer: RunObserver): Promise<Analysis> {
    const all: Results[] = [];
    for (const each of family.members) {
      const [results, member] = await this.fit(each, observer);
      all.push(results);
      this.members.push(member);
    }
    const adjustment = adjustFamily(family, this.members);
    const adjusted = all.map((results, at) =>
      results.with({ adjusted: adjustedFile(results.stages, adjustment, offsetOf(this.members, at)) }),
    );
    return new FamilyResults(adjusted, adjustment.family, rerunOf(family, request, this.members, all[0]));
  }

  private async analyzeMember(
    family: Family,
    request: StudyRequest,
    observer: RunObserver,
    earlier: readonly Member[],
  ): Promise<Analysis> {
    const at = family.members.findIndex(({ path }) => path === request.path);
    for (const other of family.members.toSpliced(at, 1)) {
      let member: Member | undefined;
      for (const candidate of earlier)
        if (!member && candidate.path === other.path && (await stillHolds(candidate, other))) member = candidate;
      this.members.push(
        member ?? (await this.fit({ ...other, flags: { ...other.flags, bounds: false } }, observer))[1],
      );
      this.keepOnly([request.path]);
    }
    const analyzer = this.analyzerOf(request.path);
    const adjust = (results: Results): AdjustedFile => {
      const members = (this.members = this.members.toSpliced(
        at,
        0,
        toMember(results, analyzer.stamps, analyzer.expected),
      ));
      const rerun = rerunOf(family, request, members, results);
      return adjustedFile(results.stages, adjustFamily(family, members), offsetOf(members, at), rerun);
    };
    return analyzer.analyze(family.members[at], { ...observer, adjust });
  }
}
