import { parseNumber } from '../../decode/numbers';
import type { Table } from '../../decode/table';

const names = (text: string): string[] => text.split(' ').filter(Boolean);

/** A grouped run of QTLtools adds the group's size, and either its best phenotype or the variance that its first component explains. */
const QTLTOOLS_STARTS = [
  'phe_id phe_chr phe_from phe_to phe_strd',
  'grp_id phe_chr phe_from phe_to phe_strd n_phe_in_grp',
  'grp_id phe_chr phe_from phe_to phe_strd grp_summary n_phe_in_grp',
];
const QTLTOOLS_VARIANT = 'n_var_in_cis dist_phe_var var_id var_chr var_from var_to dof1 dof2 bml1 bml2 nom_pval';
const GTEX_FASTQTL =
  'gene_id num_var beta_shape1 beta_shape2 true_df pval_true_df variant_id tss_distance ma_samples ma_count maf ref_factor pval_nominal slope slope_se pval_perm pval_beta';

/** Versions and options add columns, so each width has its own header. */
const HEADERS = [
  ...QTLTOOLS_STARTS.flatMap((start) =>
    ['slope', 'r_squared slope', 'r_squared slope slope_se'].map(
      (middle) => `${start} ${QTLTOOLS_VARIANT} ${middle} adj_emp_pval adj_beta_pval`,
    ),
  ),
  ...['', 'slope'].map((middle) => `pid nvar shape1 shape2 dummy sid dist npval ${middle} ppval bpval`),
  GTEX_FASTQTL,
  `${GTEX_FASTQTL} group_id group_size`,
].map(names);

/** Whether a cell can be what its column's name says. An untested row has NA for everything but its phenotype. */
function fitsColumn(name: string, cell: string, value: number | undefined): boolean {
  if (name === 'phe_strd') return /^[+-]$/.test(cell);
  if (/^(?:n_|nvar|num_var)/.test(name)) return /^\d+$/.test(cell);
  if (Number.isNaN(value)) return true;
  if (/^(?:var_id|variant_id|sid)$/.test(name)) return value === undefined;
  if (/^(?:dist|tss_distance|var_from|var_to)/.test(name)) return Number.isInteger(value);
  return !name.includes('pval') || (value !== undefined && value >= 0 && value <= 1);
}

/** The header that the permutation passes of QTLtools and FastQTL leave out, where every one of these rows has their shape. */
export const qtlHeaderOf = (rows: readonly (readonly string[])[]): readonly string[] | undefined =>
  HEADERS.find(
    (header) =>
      rows.length > 0 &&
      rows.every(
        (cells) =>
          cells.length === header.length &&
          header.every((name, column) => fitsColumn(name, cells[column], parseNumber(cells[column]))),
      ) &&
      rows.some((cells) =>
        Number.isFinite(parseNumber(cells[header.findIndex((name) => /^(?:dist|tss_distance)/.test(name))])),
      ),
  );

export const assumedQtlHeader = (table: Table): readonly string[] | undefined =>
  HEADERS.some(({ length }) => length === table.width) ? qtlHeaderOf(table.sample) : undefined;
