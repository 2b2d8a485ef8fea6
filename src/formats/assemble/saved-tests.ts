import type { ReadOptions, InputTest } from '../dataset';
import { denseMatrix } from '../decode/matrix';
import { NO_VALUES } from '../decode/row-plan';
import { loadTests, type NullPart, type TestColumns, type TestDetails, type TestList } from '../detect/parts';
import { halfUnit, precisionOf } from '../precision';
import { type Match, matchTests, type NamedTests } from './match';
import { isSame } from './observed-inside';
import type { Supplied } from './paired-reader';

/** The share of the tests whose two observed values may differ before that is more than a slip. */
const MOST_DIFFERING = 0.1;

const settingsOf = ({ sampleSize, alternative }: InputTest): TestDetails | undefined =>
  (sampleSize ?? alternative) === undefined ? undefined : { sampleSize, alternative };

/** Takes from the tests that were saved with a null what the study's own list lacks, and checks what both have. */
export class SavedTests {
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  private readonly details: (TestDetails | undefined)[] = [];

  /** Where the list has no observed values, they are filled into `tests.values`. */
  constructor(
    private readonly list: TestList,
    readonly tests: NamedTests,
    private readonly options: ReadOptions,
  ) {}

  get supplied(): Supplied {
    return { values: this.list.hasObserved ? undefined : this.tests.values, details: this.details };
  }

  /** Without `match`, the null is one for all tests. */
  take({ saved, order }: NullPart, match?: Match): void {
    if (!saved) return;
    const { values, names, details = [] } = loadTests(saved, settingsOf);
    const places = match && (!names || order) ? match.order : this.matchWith(saved, names);
    let [compared, differing] = [0, 0];
    this.tests.values.forEach((own, test) => {
      const at = places ? places[test] : test;
      if (at < 0) return;
      if (details[at]) this.details[test] ??= details[at];
      if (Number.isNaN(own) && !this.list.hasObserved) this.tests.values[test] = values[at];
      else if (Number.isFinite(own + values[at])) {
        compared++;
        differing += Number(!agreeAsPrinted(own, values[at]));
      }
    });
    if (!this.list.hasObserved) this.notes.push(`The observed values are those in ${saved.file}.`);
    if (differing <= MOST_DIFFERING * compared) return;
    this.warnings.push(
      `${differing} of ${compared} observed values differ from those that were saved with the null in ${saved.file}. ` +
        'Check that both are the same statistic, from the same run.',
    );
  }

  private matchWith({ file, count }: TestList, names: TestColumns['names']): Int32Array | undefined {
    const asNull = denseMatrix({ file, rows: count, columns: 0, rowNames: names, testsIn: 'rows' }, NO_VALUES, 'rows');
    return matchTests(this.tests, asNull, this.options).order;
  }
}

function agreeAsPrinted(a: number, b: number): boolean {
  const leeway = (value: number): number => (value === 0 ? 0.005 : halfUnit(value, precisionOf([value])));
  return isSame(a, b) || Math.abs(a - b) <= 1.001 * Math.max(leeway(a), leeway(b));
}
