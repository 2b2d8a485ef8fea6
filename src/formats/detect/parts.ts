import type { Dataset, DatasetInfo, FamilyWiseP, ReaderRecipe, TestReader, InputTest } from '../dataset';
import type { Matrix } from '../decode/matrix';
import { NO_VALUES } from '../decode/row-plan';
import { defaultName } from '../vocabulary/names';

/** The other columns of numbers, where only a name such as `t` or `statistic` spoke for the observed one. */
export interface Rivals {
  readonly chosen: string;
  readonly names: readonly string[];
  /** A test's value under each of the names. */
  readonly valuesOf: (test: number) => readonly number[];
}

/** What a file says about its tests, apart from their nulls. */
export interface TestList
  extends
    Partial<Pick<Dataset, 'ownCells' | 'testAtLine' | 'testAt' | 'aliases'>>,
    Partial<Pick<DatasetInfo, 'ownColumns' | 'effectColumn' | 'reportedColumn'>> {
  /** The file's name, for messages. */
  readonly file: string;
  readonly count: number;
  /** Each test's name, observed value, reported p-value and place. */
  readonly records: TestReader;
  readonly hasNames: boolean;
  /** False for a table of p-values. */
  readonly hasObserved: boolean;
  readonly rivals?: () => Rivals | undefined;
  readonly familyWiseP?: () => FamilyWiseP | undefined;
  /** For a table of p-values: what to say of it as long as it has no null. */
  readonly alone?: Omit<DatasetInfo, 'format' | 'hasNull' | 'ownColumns'>;
}

/** Permuted statistics, with what their format fixes about them, so that the user is not asked. */
export interface NullPart {
  readonly matrix: Matrix;
  /** Of its array, which may be that of the one test whose null it is. */
  readonly name?: string;
  /** Replaces `each row is one test` or `each column is one test`. */
  readonly layout?: string;
  /** What one null for all tests holds. */
  readonly shared?: 'maxima' | 'pooled';
  /** Its maxima are of sizes or of signed values, but never minima of positive ones. */
  readonly holdsMaxima?: boolean;
  /** `first`: every null starts with the unpermuted value. `somewhere`: it is in there, at any place. */
  readonly observedInNull?: 'first' | 'somewhere' | 'no';
  /** The tests that were saved with this null, where they are not the study's own list. */
  readonly saved?: TestList;
  /** Its slices lie in the order of the file's own tests, as when they share their rows. */
  readonly isAligned?: boolean;
  /** Each test's slice, where a tool's files settle that. */
  readonly order?: Int32Array;
  /** Where a file holds several nulls: the tests that this one is for, and where they start in the whole list. */
  readonly covers?: { readonly tests: TestList; readonly from: number };
  /** Its slices are the cells of a matrix of statistics, of which one triangle may be left untested. */
  readonly isCellwise?: boolean;
  /** Reads each of the file's own tests together with its null, in one pass. */
  readonly withTests?: TestReader;
}

/** What was found in a file, whatever its format. Only `assemble` pairs the tests with their nulls. */
export interface Parts {
  readonly format: string;
  readonly tests?: TestList;
  readonly nulls: readonly NullPart[];
  readonly info?: Partial<
    Pick<DatasetInfo, 'implied' | 'design' | 'presumed' | 'rounding' | 'notes' | 'warnings' | 'toolRule' | 'nullMethod'>
  >;
  /** A tool's reader has already taken in the attached file, since it knows how its own files belong together. */
  readonly includesCompanion?: boolean;
}

export type NamedParts = Parts & { readonly file: string };
export type TestDetails = Omit<InputTest, 'id' | 'observed' | 'permuted'>;

/** Tests in memory. */
export interface TestColumns {
  readonly values: Float64Array;
  readonly names?: readonly string[];
  readonly details?: readonly (TestDetails | undefined)[];
}

export interface ListedRecipe extends ReaderRecipe, TestColumns {
  readonly kind: 'listed';
}

export function listedRecords({ values, names, details }: TestColumns): TestReader {
  const recipe: ListedRecipe = { kind: 'listed', values, names, details };
  return {
    recipe,
    read(from, to, visit) {
      for (let index = from; index < to; index++) {
        visit(
          {
            id: names?.[index] || defaultName(index),
            observed: values[index],
            permuted: NO_VALUES,
            ...details?.[index],
          },
          index,
        );
      }
    },
  };
}

export const listedTests = (file: string, columns: TestColumns): TestList => ({
  file,
  count: columns.values.length,
  records: listedRecords(columns),
  hasNames: columns.names !== undefined,
  hasObserved: true,
});

/** Reads a list into memory. `keep` picks the details to hold, which for a million tests take much room. */
export function loadTests(
  { count, records, hasNames }: TestList,
  keep?: (test: InputTest) => TestDetails | undefined,
): TestColumns {
  const values = new Float64Array(count);
  const names: string[] = [];
  const details: (TestDetails | undefined)[] = [];
  records.read(0, count, (test, index) => {
    values[index] = test.observed;
    if (hasNames) names.push(test.id);
    if (keep) details.push(keep(test));
  });
  return { values, names: hasNames ? names : undefined, details: keep && details };
}

export const detailsOf = ({
  span,
  sampleSize,
  alternative,
  reported,
  effect,
  problem,
}: InputTest): TestDetails | undefined =>
  (span ?? sampleSize ?? alternative ?? reported ?? effect ?? problem) === undefined
    ? undefined
    : { span, sampleSize, alternative, reported, effect, problem };

export function withRemarks(
  parts: Parts,
  { notes = [], warnings = [] }: Pick<NonNullable<Parts['info']>, 'notes' | 'warnings'>,
): Parts {
  const { info } = parts;
  return {
    ...parts,
    info: { ...info, notes: [...(info?.notes ?? []), ...notes], warnings: [...(info?.warnings ?? []), ...warnings] },
  };
}
