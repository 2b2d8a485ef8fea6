import type { Dataset, DatasetInfo } from '../dataset';
import { assertWithin, LIMITS } from '../limits';
import type { Axis, Halves, Lanes, Matrix, Observed } from './halves';
import { pairedReader, type Pairing } from './paired-reader';

export const laneCount = (matrix: Matrix, axis: Axis): number => (axis === 'rows' ? matrix.rows : matrix.columns);
export const laneLength = (matrix: Matrix, axis: Axis): number => (axis === 'rows' ? matrix.columns : matrix.rows);
export const laneNames = (matrix: Matrix, axis: Axis): Matrix['rowNames'] =>
  axis === 'rows' ? matrix.rowNames : matrix.columnNames;
export const otherAxis = (axis: Axis): Axis => (axis === 'rows' ? 'columns' : 'rows');
export const LAYOUT_NAMES = { rows: 'a row a test', columns: 'a column a test' } as const;

export function cutMatrix(matrix: Matrix, axis: Axis): Lanes {
  assertWithin(matrix.file, laneCount(matrix, axis), LIMITS.tests, 'tests');
  assertWithin(matrix.file, laneLength(matrix, axis), LIMITS.permutations, 'permutations');
  return matrix.lanes(axis);
}

export interface Parts
  extends Pick<DatasetInfo, 'layout' | 'familyWise'>, Partial<Pick<DatasetInfo, 'notes' | 'warnings'>> {
  readonly count: number;
  readonly pairing: Pairing;
  readonly lanes: Lanes;
  readonly own?: Partial<Observed>;
}

export function assemble(
  { format, info }: Halves,
  { count, pairing, lanes, own = {}, layout, familyWise, notes = [], warnings = [] }: Parts,
): Dataset {
  return {
    ...pairedReader(pairing, lanes, own.records),
    info: {
      ...info,
      format,
      layout,
      hasNull: true,
      familyWise,
      implied: familyWise ? { ...info?.implied, adjust: 'none' } : info?.implied,
      notes: [...(info?.notes ?? []), ...notes],
      warnings: [...(info?.warnings ?? []), ...(lanes.warnings ?? []), ...warnings],
      warningSpans: lanes.warningSpans,
      ownColumns: own.ownColumns ?? [],
      effectColumn: own.effectColumn,
    },
    count,
    batchSize: lanes.batchSize,
    ownCells: own.ownCells ?? ((from, to) => Array.from({ length: to - from }, () => [])),
    testAtLine: own.testAtLine,
    testAt: own.testAt,
  };
}
