import type { Table } from '../text/table';

const QTLTOOLS_START = [
  'phe_id',
  'phe_chr',
  'phe_from',
  'phe_to',
  'phe_strd',
  'n_var_in_cis',
  'dist_phe_var',
  'var_id',
  'var_chr',
  'var_from',
  'var_to',
  'dof1',
  'dof2',
  'bml1',
  'bml2',
  'nom_pval',
];
const FASTQTL_START = ['pid', 'nvar', 'shape1', 'shape2', 'dummy', 'sid', 'dist', 'npval'];

/** Versions and options add columns, so each width has its own header. */
const QTLTOOLS = [['slope'], ['r_squared', 'slope'], ['r_squared', 'slope', 'slope_se']].map((middle) => [
  ...QTLTOOLS_START,
  ...middle,
  'adj_emp_pval',
  'adj_beta_pval',
]);
const FASTQTL = [[], ['slope']].map((middle) => [...FASTQTL_START, ...middle, 'ppval', 'bpval']);

/** The header that the permutation passes of QTLtools and FastQTL leave out, where every sampled row has their shape. */
export function assumedQtlHeader(table: Table): readonly string[] | undefined {
  const fits = (header: readonly string[]): boolean =>
    header.length === table.width &&
    table.sample.every((cells) => {
      const numberAt = (column: number): number => table.number(cells[column]) ?? -1;
      const hasPValues = header.every(
        (name, column) => !name.endsWith('pval') || !(numberAt(column) < 0 || numberAt(column) > 1),
      );
      const isUntested = Number.isNaN(numberAt(header.length - 1));
      const hasVariant =
        /^\d+$/.test(cells[1]) &&
        (isUntested || (table.number(cells[5]) === undefined && Number.isInteger(table.number(cells[6]))));
      return hasPValues && (header[0] === 'phe_id' ? /^[+-]$/.test(cells[4]) : hasVariant);
    });
  return table.rowCount > 0 ? [...QTLTOOLS, ...FASTQTL].find(fits) : undefined;
}
