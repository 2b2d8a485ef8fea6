import type { Span } from '../../formats/dataset';
import type { FamilyFacts, FileFacts, LoadedTest, StudyFacts, TestResult } from '../../study/results/types';
import type { Action, Remark } from '../actions';
import type { CommandIn } from '../../commands';

export type Severity = 'warning' | 'info';

/** One case of a finding that belongs to no test. */
export interface FileCase {
  readonly message: string;
  /** Where it is not the entry's. */
  readonly severity?: Severity;
  readonly span?: Span;
  readonly test?: string;
  /** For an entry whose cases have different remedies. */
  readonly fix?: Action;
}

type Cases = readonly (FileCase | string | false | undefined)[];
type OfTest<Value> = (test: TestResult, study: StudyFacts) => Value;
type WithNull<Value> = (test: TestResult, study: StudyFacts, load: () => LoadedTest) => Value;

/** All that there is to one kind of finding. */
export interface FindingEntry {
  readonly severity: Severity;
  /** Its line in docs/commands.md. */
  readonly manual: string;
  /** Whether a test has it. `info` lowers its severity for that test. */
  readonly when?: OfTest<boolean | 'info'>;
  readonly message?: OfTest<string>;
  /** Follows the message, except where one entry in Problems gives it for the whole file. */
  readonly advice?: OfTest<string | undefined>;
  /** The cell that it points at, if not the test's name. */
  readonly cell?: 'reported' | 'problem';
  readonly ofFile?: (file: FileFacts, study: StudyFacts) => Cases;
  readonly ofFamily?: (family: FamilyFacts, study: StudyFacts) => Cases;
  /** A file's or family's case counts for each of its tests. */
  readonly bearsOnTests?: boolean;
  /** Why a warning of this kind leaves p provisional. */
  readonly provisional?: string;
  /** Of several findings, that with the lowest rank is cleared up first. Without one it comes last. */
  readonly rank?: number;
  /** The panel's next step. */
  readonly step?: WithNull<Remark | undefined>;
  /** The sentence to report, the call or the next step says it, so the panel does not list it. */
  readonly isInVerdict?: boolean | OfTest<boolean>;
  /** Quick fixes, the best first. Without `test`, they are for a file's case. */
  readonly fixes?: (study: StudyFacts, test: TestResult | undefined, found: FileCase) => readonly (Action | false)[];
  /** What would mend it for the whole file, which is then offered at the top. */
  readonly fileStep?: (study: StudyFacts, test: TestResult | undefined) => Action<CommandIn<'overview'>> | false;
  /** What the user has to decide, for the Result Files view. */
  readonly decision?: string;
  /** Problems makes one entry, with this message, of the tests that have the same `cause`. */
  readonly many?: string | WithNull<string>;
  readonly cause?: OfTest<string>;
  /** Nothing needs mending, so the editor shows it as information. */
  readonly isHarmless?: OfTest<boolean>;
  /** How many Problems lists one by one, if not the usual number. */
  readonly mostListed?: number;
}
