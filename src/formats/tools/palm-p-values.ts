import type { Dataset } from '../dataset';
import { UnrecognizedError } from '../errors';
import type { Input } from '../layouts/reader';
import { PALM } from '../p-values/profiles/other';
import { readLayout } from '../p-values/read-p-values';
import { numbersIn } from './numbers-in';
import { columnName, hasOption, type PalmRun, readPalmFile } from './palm-run';

/** `-logp` and `-save1-p` keep the file names, but make the number grow with the statistic. */
function growsWith(values: Float64Array, statistics: Float64Array | undefined): boolean {
  if (statistics?.length !== values.length) return false;
  const order = [...values.keys()]
    .filter((column) => statistics[column] >= 0)
    .sort((a, b) => statistics[a] - statistics[b]);
  return order.length > 1 && values[order[order.length - 1]] > values[order[0]] + 0.1;
}

/** One of PALM's files of p-values: a line of numbers without a header. */
export async function readPalmPValues(run: PalmRun, input: Input): Promise<Dataset | undefined> {
  const table = input.table();
  if (!table || table.header || table.rowCount !== 1) return undefined;
  const otherScale = new UnrecognizedError(
    `${input.name} holds −log10 p or 1 − p, as PALM writes with -logp or -save1-p, so a 0 in it is no small p-value. ` +
      'Open the file of statistics instead.',
  );
  const values = numbersIn(input.name, table);
  if (
    hasOption(run, '-logp') ||
    hasOption(run, '-save1-p') ||
    values.some((value) => value > 1 || Object.is(value, -0))
  )
    throw otherScale;
  if (run.options() === undefined && growsWith(values, await readPalmFile(run.file(), input))) throw otherScale;
  const header = Array.from(values, (_, column) => columnName(column));
  return readLayout(
    {
      table,
      header,
      pColumns: [...header.keys()],
      firstRow: 0,
      endRow: 1,
      profile: { ...PALM, familyWise: run.content !== 'uncp' },
      nameCell: (_, column) => header[column],
      notes:
        run.options() === undefined
          ? ['The file is taken to hold p itself. With -save1-p, PALM writes 1 − p under the same name.']
          : [],
    },
    input,
  );
}
