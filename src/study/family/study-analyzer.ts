import { InputError, UnreachableError } from '../../formats/errors';
import type { Expected } from '../../formats/io/expected';
import { FileSet } from '../../formats/io/file-set';
import { searchFor } from '../../formats/io/patterns';
import { type Adjustment, adjustTogether } from '../results/adjustment';
import type { Results } from '../results/results';
import { adjustedFile, type AdjustedFile } from '../results/stages';
import type { Analysis, FamilyFacts } from '../results/types';
import { Analyzer, type AnalyzerOptions } from '../run/analyzer';
import type { RunObserver } from '../run/pipeline';
import { settleCalls } from '../run/settle';
import { currentDocument, Setup, type StudyRequest } from '../source/setup';
import { isFamilyFile } from '../study-file/path';
import { FamilyResults } from './family-results';
import { type Family, findFamily } from './find-family';
import { asFamilyError, type Member, rerunOf, stillHolds, toMember } from './member';

function adjustFamily(family: Family, members: readonly Member[]): Adjustment {
  const adjustment = adjustTogether(members, family.size, family.path);
  const hasLimitsByFile = members.some(({ looksAcrossTests }) => looksAcrossTests);
  return { ...adjustment, family: { ...adjustment.family, warnings: family.warnings, hasLimitsByFile } };
}

export const withoutBounds = (request: StudyRequest): StudyRequest => ({
  ...request,
  flags: { ...request.flags, bounds: false },
});

function computes(request: StudyRequest): boolean {
  try {
    return new Setup(request, currentDocument(request)).computes;
  } catch {
    // Analysing it says what is wrong.
    return false;
  }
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

  get computed(): number {
    return [...this.analyzers.values()].reduce((total, { computer }) => total + computer.computed, 0);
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
    // Calls near the cutoff are computed in all files at once, so one file alone cannot be settled.
    const needsAll = family !== undefined && (family.isWhole || family.members.some(computes));
    this.keepOnly(needsAll ? family.members.map(({ path }) => path) : [request.path]);
    if (!family) return this.analyzerOf(request.path).analyze(request, observer);
    return needsAll
      ? this.analyzeAll(family, request, observer)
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

  /** Leaves the adjustment to the caller. `isAsked`: it is the file that the user has opened. */
  private async fit(
    request: StudyRequest,
    observer: RunObserver,
    isAsked: boolean = false,
  ): Promise<[Results, Member]> {
    const analyzer = this.analyzerOf(request.path);
    try {
      const results = await analyzer.analyze(request, {
        ...(isAsked ? observer : { signal: observer.signal }),
        adjust: () => undefined,
      });
      return [results, toMember(results, analyzer.stamps, analyzer.expected)];
    } catch (error) {
      throw isAsked ? error : asFamilyError(error, request.path);
    }
  }

  private async analyzeAll(family: Family, request: StudyRequest, observer: RunObserver): Promise<Analysis> {
    const isAsked = (file: string): boolean => !family.isWhole && file === request.path;
    const fitted: Results[] = [];
    for (const each of family.members) {
      const isBounded = family.isWhole || isAsked(each.path);
      const [results, member] = await this.fit(isBounded ? each : withoutBounds(each), observer, isAsked(each.path));
      fitted.push(results);
      this.members.push(member);
    }
    const rerun = rerunOf(family, request, this.members, fitted[0]);
    const adjust = (files: readonly Results[]): Results[] => {
      this.members = files.map((results, at) => ({ ...this.members[at], ...results.pValues() }));
      const adjustment = adjustFamily(family, this.members);
      return files.map((results, at) =>
        results.with({ adjusted: adjustedFile(results.stages, adjustment, offsetOf(this.members, at), rerun) }),
      );
    };
    const all = await settleCalls(fitted, adjust, (results, ...wanted) => {
      const { path } = results.study;
      return this.analyzerOf(path).recompute(
        isAsked(path) ? observer : { signal: observer.signal },
        results,
        ...wanted,
      );
    });
    return (
      all.find(({ study }) => isAsked(study.path)) ?? new FamilyResults(all, all[0].study.family as FamilyFacts, rerun)
    );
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
      this.members.push(member ?? (await this.fit(withoutBounds(other), observer))[1]);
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
