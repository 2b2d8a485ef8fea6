import type { Input } from '../../decode/input';
import type { Table } from '../../decode/table';
import { InputError } from '../../errors';
import { isNullName, normalizeName } from '../../vocabulary/names';
import { namesPermutationP, pickPColumn, rankPColumns } from '../../vocabulary/p-names';
import { findMatrixLayout, plainMatrixLayouts } from './matrix-layouts';
import type { PLayout } from './p-layout';
import type { Profile } from './profile';
import { PROFILES } from './profiles/list';
import { UNKNOWN_TOOL, VEGAN } from './profiles/other';
import { assumedQtlHeader } from './qtl-headers';

export function findProfile(header: readonly string[]): Profile | undefined {
  const keys = new Set(header.map(normalizeName));
  return PROFILES.find(({ p, signature }) => keys.has(p) && signature.every((key) => keys.has(key)));
}

/** An ANOVA table ends with rows of residuals and totals, which are no tests. */
function endOfTerms(table: Table): number {
  const names = table.cells(Math.max(0, table.rowCount - 2), table.rowCount, [0]);
  return table.rowCount - names.filter(([name]) => /^(residuals?|total)$/i.test(name)).length;
}

function chosenColumn(table: Table, header: readonly string[], name: string): number {
  const column = pickPColumn(header, name);
  if (column !== undefined) return column;
  throw new InputError(
    `${table.name} has no column “${name}” to take p-values from. Its columns are ${header.slice(0, 20).join(', ')}.`,
  );
}

/** The ways in which a table may hold p-values, the likeliest first. */
export function findLayouts(table: Table, input: Input): PLayout[] {
  const matrix = findMatrixLayout(table, input);
  if (matrix) return [matrix];
  const header = table.header ?? assumedQtlHeader(table);
  const { pColumn, pKind } = input.options;
  const candidates = rankPColumns(header ?? []);
  const tool = findProfile(header ?? []);
  if (!header || (!tool && pColumn === undefined && candidates.length === 0))
    return pKind ? plainMatrixLayouts(table) : [];
  const toolColumn = header.map(normalizeName).indexOf(tool?.p ?? '-');
  // Someone has added their own permutation p-values to a parametric tool's table.
  const added = tool?.formula === 'parametric' ? candidates.filter((column) => namesPermutationP(header[column])) : [];
  const columns =
    pColumn !== undefined ? [chosenColumn(table, header, pColumn)] : tool ? [...added, toolColumn] : candidates;
  return columns.map((column) => {
    // What is known about a tool's main column says nothing about its others.
    const profile =
      tool && column === toolColumn ? tool : { ...UNKNOWN_TOOL, names: tool?.names, effects: tool?.effects };
    const others =
      pColumn || column === toolColumn
        ? []
        : candidates
            .filter((other) => other !== column)
            .slice(0, 5)
            .map((other) => header[other]);
    const notes = [
      ...(table.header ? [] : [`The file has no header. Its columns are taken to be those of a ${profile.format}.`]),
      ...(others.length > 0
        ? [`${header[column]} is read, and not ${others.join(', ')}. The p-column setting picks another.`]
        : []),
    ];
    return {
      table,
      profile,
      header,
      pColumns: [column],
      firstRow: 0,
      endRow: tool === VEGAN ? endOfTerms(table) : table.rowCount,
      notes,
    };
  });
}

/** Tools put their own columns first, and a null's header can have a million names. */
const SEARCHED_COLUMNS = 200;

export function isKnownPValueTable(table: Table, input: Input): boolean {
  const header = (table.header ?? assumedQtlHeader(table) ?? []).slice(0, SEARCHED_COLUMNS);
  const hasNull = header.filter(isNullName).length > 2;
  return !hasNull && (findProfile(header) !== undefined || findMatrixLayout(table, input) !== undefined);
}
