import type { Dataset } from '../dataset';
import { InputError } from '../errors';
import { lanesOfTests } from '../text/table-matrix';
import { denseMatrix } from './dense-matrix';
import type { Halves, Matrix, Observed, TestDetails } from './halves';
import { readVector } from './shared-null';

/** Finished tests, taken apart again so that one half can go with another file's. */
export function halvesOf(dataset: Dataset, file: string): Halves {
  const { count, info } = dataset;
  const values = new Float64Array(count);
  const names: string[] = [];
  const details: TestDetails[] = [];
  let columns = 0;
  dataset.read(0, count, ({ id, observed, permuted, ...rest }, index) => {
    values[index] = observed;
    names.push(id);
    details.push(rest);
    columns = Math.max(columns, permuted.length);
  });
  const lanes = lanesOfTests({ read: (from, to, visit) => dataset.read(from, to, visit) }, dataset.batchSize);
  const { ownColumns, effectColumn, implied, toolRule, nullMethod } = info;
  return {
    format: info.format,
    observed: {
      file,
      values,
      names,
      details,
      ownColumns,
      effectColumn,
      ownCells: (from, to) => dataset.ownCells(from, to),
      testAtLine: dataset.testAtLine?.bind(dataset),
    },
    nulls: info.hasNull
      ? { file, rows: count, columns, rowNames: names, testsIn: 'rows', lanes: () => lanes }
      : undefined,
    info: info.hasNull ? { implied, toolRule, nullMethod } : undefined,
  };
}

function observedHalf({ observed, nulls }: Halves, file: string): Observed {
  if (observed?.values.some((value) => !Number.isNaN(value))) return observed;
  if (observed || !nulls) throw new InputError(`${file} holds no observed statistics to compare with a null.`);
  if (Math.min(nulls.rows, nulls.columns) !== 1) {
    throw new InputError(
      `${file} should hold one observed value a test, but it is a ${nulls.rows} × ${nulls.columns} matrix.`,
    );
  }
  return { file, values: readVector(nulls).values, names: nulls.columns === 1 ? nulls.rowNames : nulls.columnNames };
}

function nullHalf({ observed, nulls }: Halves, file: string): Matrix {
  if (nulls) return nulls;
  if (!observed || observed.names) throw new InputError(`${file} holds no permuted statistics.`);
  return denseMatrix({ file, rows: observed.values.length, columns: 1 }, observed.values, 'columns');
}

export interface Side {
  readonly file: string;
  readonly halves: Halves;
}

/** One file's observed values with another's null. */
export function joinHalves(observed: Side, nulls: Side, format: string): Halves {
  const [ours, theirs] = [observed.halves.info, nulls.halves.info];
  return {
    ...nulls.halves,
    format,
    observed: observedHalf(observed.halves, observed.file),
    nulls: nullHalf(nulls.halves, nulls.file),
    info: {
      implied: { ...ours?.implied, ...theirs?.implied },
      nullMethod: theirs?.nullMethod,
      toolRule: theirs?.toolRule ?? ours?.toolRule,
      notes: [...(ours?.notes ?? []), ...(theirs?.notes ?? [])],
      warnings: [...(ours?.warnings ?? []), ...(theirs?.warnings ?? [])],
    },
  };
}
