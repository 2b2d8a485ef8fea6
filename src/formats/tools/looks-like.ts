import { pickPColumn } from '../p-values/p-column';
import { FSL_MAXIMA, PALM_FILE, PLINK_DUMP } from './file-names';

/** A title and comments may stand above the header. */
const HEADER_LINES = 30;
const SIGNATURE = /<EDB[\s>]|id_cp_interaction|interacting_pair|adj_emp_pval|^"?cluster_1"?[,\t]/;
/** The first line of QTLtools' and FastQTL's output, which has no header. */
const QTL_ROW = /^\S+ (\S+ \d+ \d+ [+-] \d+ -?\d+ |\d+( [\d.]+){3} \S+ -?\d+( [-\d.e]+){3,4}\s*[\r\n])/;

function isHeaderWithP(line: string): boolean {
  const cells = line.split(/[,;\t]/.test(line) ? /[,;\t]/ : / +/).map((cell) => cell.replaceAll('"', '').trim());
  return !/^\s*[{[<]/.test(line) && pickPColumn(cells) !== undefined;
}

/** Whether a file's name or first few kilobytes suggest a known tool's output, or a table with a column of p-values. */
export function looksLikeToolOutput(fileName: string, head: string): boolean {
  if (
    [PLINK_DUMP, FSL_MAXIMA, PALM_FILE].some((name) => name.test(fileName)) ||
    SIGNATURE.test(head) ||
    QTL_ROW.test(head)
  )
    return true;
  return !/^\s*[{[]/.test(head) && head.split(/\r\n?|\n/, HEADER_LINES).some(isHeaderWithP);
}
