import { InputError } from '../errors';
import type { Input } from '../layouts/reader';
import type { Table } from '../text/table';
import type { PLayout } from './layout';
import { findMatrixLayout } from './matrix-layouts';
import { columnKey, pickPColumn, rankPColumns } from './p-column';
import type { Profile } from './profile';
import { PROFILES } from './profiles/list';
import { UNKNOWN_TOOL, VEGAN } from './profiles/other';
import { assumedQtlHeader } from './qtl-headers';

export function findProfile(header: readonly string[]): Profile | undefined {
  const keys = new Set(header.map(columnKey));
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
  if (!header) return [];
  const tool = findProfile(header);
  const toolColumn = tool && header.map(columnKey).indexOf(tool.p);
  const { pColumn } = input.options;
  const candidates = rankPColumns(header);
  const columns =
    pColumn !== undefined
      ? [chosenColumn(table, header, pColumn)]
      : toolColumn === undefined
        ? candidates
        : [toolColumn];
  return columns.map((column) => {
    // What is known about a tool's main column says nothing about its others.
    const profile =
      tool && column === toolColumn ? tool : { ...UNKNOWN_TOOL, names: tool?.names, effects: tool?.effects };
    const others =
      (tool ?? pColumn)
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
