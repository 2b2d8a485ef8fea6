import type { Input } from '../../decode/input';
import type { Matrix } from '../../decode/matrix';
import { textIn, vectorOf } from '../../decode/tree/vector';
import { splitName } from '../../vocabulary/names';
import { loadTests, type Parts } from '../parts';
import { arrayMatrix } from './array-matrix';
import { namesAmong, settingsFor, siblingsOf, testsOfArray } from './array-tests';
import { complaintAbout, type Field, labelOf, rowsOf } from './fields';
import type { Null } from './find-arrays';
import { describeNamedNull } from './named-nulls';
import { toolOf } from './r-objects';

interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}

/** What NumPy calls the arrays that were given no name. */
const NAMELESS = /^(arr_\d+)?$/;

/** Gives a null the names of its own file's tests, by which it is matched with another file's. */
function withNames(matrix: Matrix, field: Field, known: readonly string[] | undefined): Matrix {
  const namesOfLength = (count: number): readonly string[] | undefined => {
    if (known) return known.length === count ? known : undefined;
    const names = namesAmong(siblingsOf(field, count).filter((sibling) => sibling !== field));
    return names ? vectorOf(names.value).cells.map(textIn) : rowsOf(field.parent)?.names;
  };
  if (matrix.testsIn === 'rows')
    return { ...matrix, rowNames: matrix.rowNames ?? namesOfLength(matrix.rows), columnNames: undefined };
  if (matrix.columns === 1) return matrix;
  return {
    ...matrix,
    rowNames: matrix.rowNames ?? namesOfLength(matrix.rows),
    columnNames: matrix.columnNames ?? namesOfLength(matrix.columns),
  };
}

/** Says which arrays were taken: as a warning where neither a name nor the user pointed to one of them. */
function describeChoice(nulls: Field, observed: Field | undefined, { name: file, options, role }: Input): Remarks {
  if (!observed || role === 'null' || toolOf(nulls)) return { notes: [], warnings: [] };
  const pointedTo = [options.nullName, options.observedName, ...(describeNamedNull(nulls.name)?.observedNames ?? [])];
  const isGuess = ({ name, path, role }: Field): boolean =>
    !role && !splitName(name) && !NAMELESS.test(name) && !pointedTo.includes(name) && !pointedTo.includes(path);
  const choice = `${labelOf(observed)} as the observed values and ${labelOf(nulls)} as the null`;
  if (isGuess(observed) || isGuess(nulls))
    return { notes: [], warnings: [`${file}: took ${choice}, going by their shapes alone.`] };
  return { notes: rowsOf(nulls.parent) ? [] : [`Read ${choice}.`], warnings: [] };
}

/** A null with the observed values that were found for it, if any. */
export function arrayParts({ field, shape }: Null, observed: Field | undefined, input: Input, format: string): Parts {
  const tool = toolOf(field);
  const named = describeNamedNull(
    field.name,
    field.parent?.children.map(({ name }) => name),
  );
  const { shared, observedInNull, info } = named ?? tool ?? {};
  const settings = settingsFor(observed ?? field, input.name);
  const choice = describeChoice(field, observed, input);
  const skipped = (field.parent?.children ?? []).flatMap((child) => (child.role && complaintAbout(child)) ?? []);
  const tests = observed && testsOfArray(observed, input, named?.logPName);
  // Dimensions of length 1 do not count, so a single test's null is one column however the tool lays it.
  const testsIn = rowsOf(field.parent) ? 'rows' : tool && shape[1] === 1 ? 'columns' : tool?.testsIn;
  const matrix: Matrix = { ...arrayMatrix(field, shape, input.name), testsIn };
  const isOwn = tests && input.role !== 'null';
  return {
    format: tool ? `${tool.format} in ${format}` : format,
    tests,
    nulls: [
      {
        matrix: isOwn ? matrix : withNames(matrix, field, tests && loadTests(tests).names),
        shared,
        observedInNull,
        holdsMaxima: named?.holdsMaxima,
        name: field.name,
      },
    ],
    info: {
      ...info,
      implied: { ...info?.implied, ...settings.implied },
      notes: [...choice.notes, ...(info?.notes ?? []), ...skipped],
      warnings: [...choice.warnings, ...(settings.warnings ?? [])],
    },
  };
}
