import type { Span, TestProblem } from '../../dataset';
import type { Axis, Matrix, Slices } from '../../decode/matrix';
import { type StoredBlock, joinAdjacent, storedSlices } from '../../decode/stored-slices';
import {
  countOfShape,
  type Entry,
  type List,
  type NumberArray,
  spanAt,
  type Value,
  type WordFault,
} from '../../decode/tree/value';
import {
  isNumeric,
  lengthOf,
  longAxes,
  namesOf,
  numberIn,
  placeInWords,
  textIn,
  type Vector,
  vectorOf,
} from '../../decode/tree/vector';
import { memorySource } from '../../io/byte-source';
import { type Field, labelOf, linesOf, type Shape } from './fields';

/** One of the vectors that a matrix is given as. */
interface Line {
  readonly block: StoredBlock;
  readonly faults: readonly WordFault[];
  readonly entry: Entry;
}

type Naming = Pick<Matrix, 'rowNames' | 'columnNames' | 'spans'>;

const NO_PROBLEMS = new Map<number, TestProblem>();
const MOST_LINES_NAMED = 3;

function inMemory({ cells, places }: Vector): Pick<Line, 'block' | 'faults'> {
  const faults = cells.flatMap((cell, index) =>
    numberIn(cell) === undefined ? [{ index, text: textIn(cell), span: spanAt(places, index) }] : [],
  );
  const source = memorySource('', new Uint8Array(Float64Array.from(cells, (cell) => numberIn(cell) ?? NaN).buffer));
  return { faults, block: { source, offset: 0, type: 'f8', littleEndian: true, width: cells.length, count: 1 } };
}

/** Objects may list the same keys in different orders. */
function inOrder(vector: Vector, order: readonly string[] | undefined): Vector {
  const { labels, cells } = vector;
  if (!order || !labels || labels.length !== order.length || labels.every((label, index) => label === order[index]))
    return vector;
  const positions = new Map(labels.map((label, index) => [label, index]));
  const isSameSet = new Set(order).size === order.length && order.every((label) => positions.has(label));
  return isSameSet ? { cells: order.map((label) => cells[positions.get(label) ?? 0]) } : vector;
}

function lineOf(entry: Entry, order?: readonly string[]): Line {
  const { value } = entry;
  const isReordered =
    order && value.kind === 'numbers' && value.labels?.[0]?.some((label, index) => label !== order[index]);
  if (value.kind !== 'numbers' || isReordered) return { ...inMemory(inOrder(vectorOf(value), order)), entry };
  return { block: { ...value.run, width: countOfShape(value.shape), count: 1 }, faults: value.faults ?? [], entry };
}

function cutLines(lines: readonly Line[], width: number, across: boolean, file: string, name: string): Slices {
  // A line of another length cannot be matched with the tests, since nothing shows which of its values is missing.
  const kept = across ? lines.filter((line) => line.block.width === width) : lines;
  const problems = new Map<number, TestProblem>();
  kept.forEach(({ block, faults, entry }, index) => {
    for (const fault of faults.toReversed()) {
      const message = `${file}, ${placeInWords(fault.span, entry.name || name, fault.index)}: “${fault.text.slice(0, 40)}” is not a number.`;
      problems.set(across ? fault.index : index, { message, span: fault.span, column: name });
    }
    if (block.width > 0) return;
    problems.set(index, {
      message: `${file}, ${placeInWords(entry.span, name, index)}: this test has no permuted values.`,
      column: name,
    });
  });
  const ragged = lines.flatMap((line, index) =>
    across && line.block.width !== width ? [placeInWords(line.entry.span, name, index)] : [],
  );
  const where = ragged.slice(0, MOST_LINES_NAMED).join('; ');
  const warning = `${file}: left out ${ragged.length} of the rows of ${name}, for not having ${width} values (${where}).`;
  return {
    ...storedSlices(joinAdjacent(kept.map(({ block }) => block)), { across, problems }),
    warnings: ragged.length > 0 ? [warning] : [],
  };
}

function nameArray({ shape, labels, origin }: NumberArray): Naming {
  const [rowAxis = 0, columnAxis] = longAxes(shape);
  const spans = (axis: Axis): (Span | undefined)[] => {
    const places = axis === 'rows' ? origin?.locate() : undefined;
    return Array.from({ length: (places?.length ?? 0) / 3 }, (_, row) => spanAt(places, row));
  };
  return { rowNames: labels?.[rowAxis], columnNames: labels?.[columnAxis ?? 1 - rowAxis], spans: origin && spans };
}

const vectorLabels = (value: Value): Naming =>
  value.kind === 'numbers' ? nameArray(value) : { rowNames: vectorOf(value).labels };

/** The column of words that names a table's rows. */
function namesInTable(table: List): readonly string[] | undefined {
  const column = table.entries.slice(0, 2).find(({ value }) => value.kind === 'cells' && !isNumeric(value));
  return column ? vectorOf(column.value).cells.map(textIn) : table.rows?.names;
}

function nameLines(list: List, lines: readonly Entry[]): Naming {
  const lineNames = namesOf({ kind: 'list', entries: lines });
  if (list.rows) return { rowNames: namesInTable(list), columnNames: lineNames };
  const columnNames = vectorLabels(lines[0].value).rowNames;
  return { rowNames: lineNames, columnNames, spans: (axis) => (axis === 'rows' ? lines.map((line) => line.span) : []) };
}

/** A field whose `shapeOf` is `shape`, as a matrix that is read on demand. */
export function arrayMatrix(field: Field, [rows, columns]: Shape, file: string): Matrix {
  const { value } = field;
  const size = { file, rows, columns };
  if (lengthOf(value) !== undefined) {
    return {
      ...size,
      ...vectorLabels(value),
      slices: (axis) => cutLines([lineOf(field)], rows, axis === 'rows', file, labelOf(field)),
    };
  }
  if (value.kind === 'list') {
    const entries = linesOf(value);
    const naming = nameLines(value, entries);
    const [lineAxis, width] = value.rows ? ['columns', rows] : ['rows', columns];
    const lines = (): Line[] => entries.map((entry) => lineOf(entry, value.rows ? undefined : naming.columnNames));
    return { ...size, ...naming, slices: (axis) => cutLines(lines(), width, axis !== lineAxis, file, labelOf(field)) };
  }
  if (value.kind !== 'numbers') throw new Error(`${field.path} is not a matrix.`);
  const block = value.columnMajor
    ? { ...value.run, width: rows, count: columns }
    : { ...value.run, width: columns, count: rows };
  const lineAxis = value.columnMajor ? 'columns' : 'rows';
  return {
    ...size,
    ...nameArray(value),
    slices: (axis) => storedSlices([block], { across: axis !== lineAxis, problems: NO_PROBLEMS }),
  };
}
