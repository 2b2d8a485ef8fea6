import type { InputTest, ReportedP, Span, TestProblem } from '../../formats/dataset';
import { sharedFloats } from '../../formats/decode/matrix';
import type { OwnSettings } from '../settings/test-settings';

const ZEROS = ['zero', 'rounded-zero', 'fitted-zero', 'unexplained-zero'] as const;
const KINDS: readonly ReportedP['kind'][] = [undefined, 'ordinary', 'floor', 'below', 'underflow', ...ZEROS];

const OWN_SETTINGS = ['sampleSize', 'alternative'] as const;
/** A row is some doubles, and then four 32-bit words: three for a span, and one for a reported p-value's kind. */
const TEST_WIDTH = 4;
const REPORTED_WIDTH = 5;
const KIND = 3;

const firstWord = (index: number, width: number): number => 2 * (index + 1) * width - 4;

/** What the file says of its tests, apart from their nulls: the numbers, which any thread can fill in. */
export interface TestNumbers {
  readonly tests: Float64Array;
  readonly reported: Float64Array;
  /** Other views of the same memory. */
  readonly testWords: Uint32Array;
  readonly reportedWords: Uint32Array;
}

/** The rest of it for one batch, which threads must send. */
export interface TestTexts {
  readonly ids: string[];
  readonly reportedColumns: (string | undefined)[];
  readonly problems: [index: number, problem: TestProblem][];
  /** The settings that the file gives test by test. */
  readonly perTest: (keyof OwnSettings)[];
}

export const emptyTexts = (): TestTexts => ({ ids: [], reportedColumns: [], problems: [], perTest: [] });

/** Copies a name, since V8 keeps a whole line alive for any slice of it with 13 characters or more. A browser reads no lines. */
const detached = (text: string): string =>
  text.length < 13 || typeof Buffer === 'undefined' ? text : Buffer.from(text, 'utf16le').toString('utf16le');

function writeSpan(rows: Uint32Array, at: number, span: Span | undefined): void {
  if (!span) return;
  rows[at] = span.line + 1;
  rows[at + 1] = span.start;
  rows[at + 2] = span.end;
}

const readSpan = (rows: Uint32Array, at: number): Span | undefined =>
  rows[at] === 0 ? undefined : { line: rows[at] - 1, start: rows[at + 1], end: rows[at + 2] };

export function recordTest(numbers: TestNumbers, texts: TestTexts, test: InputTest, index: number): void {
  numbers.tests[index * TEST_WIDTH] = test.observed;
  numbers.tests[index * TEST_WIDTH + 1] = test.effect ?? NaN;
  writeSpan(numbers.testWords, firstWord(index, TEST_WIDTH), test.span ?? test.reported?.span);
  const { reported } = test;
  if (reported) {
    numbers.reported.set([reported.value, reported.permutations ?? 0, reported.bound ?? 0], index * REPORTED_WIDTH);
    writeSpan(numbers.reportedWords, firstWord(index, REPORTED_WIDTH), reported.span);
    numbers.reportedWords[firstWord(index, REPORTED_WIDTH) + KIND] = KINDS.indexOf(reported.kind);
  }
  texts.ids.push(detached(test.id));
  texts.reportedColumns.push(reported?.column);
  if (test.problem) texts.problems.push([index, test.problem]);
  for (const key of OWN_SETTINGS) if (test[key] !== undefined && !texts.perTest.includes(key)) texts.perTest.push(key);
}

/** What the file says of its tests, apart from their nulls. */
export class TestTable {
  readonly numbers: TestNumbers;
  readonly problems = new Map<number, TestProblem>();
  readonly perTest = new Set<keyof OwnSettings>();
  /** Has holes until every batch has come in. */
  readonly ids: string[];
  private readonly reportedColumns: (string | undefined)[];

  constructor(readonly count: number) {
    const [tests, reported] = [sharedFloats(count * TEST_WIDTH), sharedFloats(count * REPORTED_WIDTH)];
    const [testWords, reportedWords] = [new Uint32Array(tests.buffer), new Uint32Array(reported.buffer)];
    this.numbers = { tests, reported, testWords, reportedWords };
    this.ids = new Array<string>(count);
    this.reportedColumns = new Array<string | undefined>(count);
  }

  addTexts(from: number, texts: TestTexts): void {
    texts.ids.forEach((id, offset) => {
      this.ids[from + offset] = id;
      this.reportedColumns[from + offset] = texts.reportedColumns[offset] ?? undefined;
    });
    for (const [index, problem] of texts.problems) this.problems.set(index, problem);
    for (const key of texts.perTest) this.perTest.add(key);
  }

  textsOf(from: number, to: number): TestTexts {
    const problems: TestTexts['problems'] = [];
    for (let index = from; index < to; index++) {
      const problem = this.problems.get(index);
      if (problem) problems.push([index, problem]);
    }
    return {
      ids: this.ids.slice(from, to),
      reportedColumns: this.reportedColumns.slice(from, to),
      problems,
      perTest: [...this.perTest],
    };
  }

  has(index: number): boolean {
    return this.ids[index] !== undefined;
  }

  observed(index: number): number {
    return this.numbers.tests[index * TEST_WIDTH];
  }

  effect(index: number): number {
    return this.numbers.tests[index * TEST_WIDTH + 1];
  }

  span(index: number): Span | undefined {
    return readSpan(this.numbers.testWords, firstWord(index, TEST_WIDTH));
  }

  /** −1 for a test that has no place in the text, or has not come in. */
  line(index: number): number {
    return this.has(index) ? this.numbers.testWords[firstWord(index, TEST_WIDTH)] - 1 : -1;
  }

  reported(index: number): ReportedP | undefined {
    const column = this.reportedColumns[index];
    if (column === undefined) return undefined;
    const { reported: rows, reportedWords: words } = this.numbers;
    const [at, word] = [index * REPORTED_WIDTH, firstWord(index, REPORTED_WIDTH)];
    return {
      value: rows[at],
      column,
      span: readSpan(words, word),
      kind: KINDS[words[word + KIND]],
      permutations: rows[at + 1] || undefined,
      bound: rows[at + 2] || undefined,
    };
  }
}
