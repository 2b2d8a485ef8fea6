import type { Halves, Matrix } from '../layouts/halves';
import type { Input } from '../layouts/reader';
import { describeNamedNull } from '../tools/named-nulls';
import { type Field, labelOf, rowsOf } from './fields';
import type { Null } from './find-arrays';
import { matrixOf } from './matrix';
import { namesAmong, observedOf, settingsFor, siblingsOf } from './observed';
import { complaintAbout } from './unusable';
import type { ToolFacts } from './value';
import { textIn, vectorOf } from './vector';

interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}

/** What NumPy calls the arrays that were given no name. */
const NAMELESS = /^(arr_\d+)?$/;

const toolOf = ({ parent }: Field): ToolFacts | undefined =>
  parent?.value.kind === 'list' ? parent.value.tool : undefined;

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
    !role && !NAMELESS.test(name) && !pointedTo.includes(name) && !pointedTo.includes(path);
  const choice = `${labelOf(observed)} as the observed values and ${labelOf(nulls)} as the null`;
  if (isGuess(observed) || isGuess(nulls))
    return { notes: [], warnings: [`${file}: took ${choice}, going by their shapes alone.`] };
  return { notes: rowsOf(nulls.parent) ? [] : [`Read ${choice}.`], warnings: [] };
}

export function halvesOf(
  { field, shape }: Null,
  observedField: Field | undefined,
  input: Input,
  format: string,
): Halves {
  const tool = toolOf(field);
  const known = describeNamedNull(field.name) ?? tool;
  const settings = settingsFor(observedField ?? field, input.name);
  const choice = describeChoice(field, observedField, input);
  const skipped = (field.parent?.children ?? []).flatMap((child) => (child.role && complaintAbout(child)) ?? []);
  const observed = observedField && observedOf(observedField, input);
  const matrix = { ...matrixOf(field, shape, input.name), testsIn: rowsOf(field.parent) ? 'rows' : tool?.testsIn };
  return {
    ...known,
    format: tool ? `${tool.format} in ${format}` : format,
    observed,
    nulls: observed && input.role !== 'null' ? matrix : withNames(matrix, field, observed?.names),
    info: {
      ...known?.info,
      implied: settings.implied,
      notes: [...choice.notes, ...(known?.info?.notes ?? []), ...skipped],
      warnings: [...choice.warnings, ...(settings.warnings ?? [])],
    },
  };
}
