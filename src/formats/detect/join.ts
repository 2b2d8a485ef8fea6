import type { DatasetInfo } from '../dataset';
import { columnMatrix, readVector } from '../decode/matrix';
import { InputError } from '../errors';
import { cellTests } from './cell-tests';
import { listedTests, loadTests, type NamedParts, type NullPart, type Parts, type TestList } from './parts';

function testsIn({ file, tests, nulls }: NamedParts, others: readonly NullPart[]): TestList {
  if (tests && (tests.hasObserved || others.some(({ saved }) => saved))) return tests;
  const matrix = nulls.at(0)?.matrix;
  if (tests || !matrix) throw new InputError(`${file} holds no observed statistics to compare with a null.`);
  if (others.some(({ isCellwise }) => isCellwise)) return cellTests(matrix);
  if (Math.min(matrix.rows, matrix.columns) !== 1) {
    throw new InputError(
      `${file} should hold one observed value a test, but it is a ${matrix.rows} × ${matrix.columns} matrix.`,
    );
  }
  return listedTests(file, {
    values: readVector(matrix).values,
    names: matrix.columns === 1 ? matrix.rowNames : matrix.columnNames,
  });
}

/** A file's nulls, each with the tests that were saved beside it. */
export function nullsIn({ file, tests, nulls }: NamedParts): NullPart[] {
  const saved = tests?.hasObserved ? tests : undefined;
  if (nulls.length > 0)
    return nulls.map((part) => ({
      saved,
      ...part,
      isAligned: false,
      order: undefined,
      covers: undefined,
      withTests: undefined,
    }));
  if (!saved || saved.hasNames) throw new InputError(`${file} holds no permuted statistics.`);
  return [{ matrix: columnMatrix(file, loadTests(saved).values) }];
}

/** One file's tests with the nulls of others. */
export function joinParts(observed: NamedParts, others: readonly NamedParts[]): Parts {
  const nulls = others.flatMap(nullsIn);
  const infos = [observed, ...others].map(({ info }) => info ?? {});
  const all = (key: 'notes' | 'warnings'): string[] => [...new Set(infos.flatMap((info) => info[key] ?? []))];
  const last = <Key extends keyof (typeof infos)[number]>(key: Key): (typeof infos)[number][Key] =>
    infos.findLast((info) => info[key])?.[key];
  return {
    format: observed.format,
    tests: testsIn(observed, nulls),
    nulls,
    info: {
      implied: infos.reduce<DatasetInfo['implied']>((implied, info) => ({ ...implied, ...info.implied }), {}),
      design: last('design'),
      presumed: last('presumed'),
      nullMethod: last('nullMethod'),
      toolRule: last('toolRule'),
      notes: all('notes'),
      warnings: all('warnings'),
    },
  };
}
