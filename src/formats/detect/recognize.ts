import { startsLikeJson } from '../decode/signatures';
import {
  findColumn,
  isNullName,
  isOwnExport,
  observedRank,
  seriesKind,
  seriesOf,
  splitName,
} from '../vocabulary/names';
import { hasStatistic, isBareP, isModelTable, pickPColumn } from '../vocabulary/p-names';
import { rankOf, roleOf } from '../vocabulary/roles';
import { looksUnlabelled } from './looks-unlabelled';
import { qtlHeaderOf } from './p-values/qtl-headers';
import { FSL_MAXIMA, PALM_FILE, PLINK_DUMP } from './tool-files';

/** Titles and comments may stand above the header, and annotation rows above the observed one. */
const HEADER_LINES = 30;
const GRID_LINES = 100;
const MOST_CELLS = 200;
const NUMBER = /^[-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?$|^(?:na|nan|-?inf)$/i;
const SOURCE_FILE =
  /\.(?:[cm]?[jt]sx?|py|ipynb|r|rmd|qmd|md|rst|html?|css|java|c|h|cpp|rs|go|sh|jl|m|ya?ml|toml|tex)$/i;
const SPACES = /\s+/;
const SEPARATORS = [/\t/, /;/, /,/, /\|/, SPACES];

const cellsOf = (line: string, separator: RegExp): string[] =>
  line
    .replace(/^[# ]+/, '')
    .split(separator, MOST_CELLS)
    .map((cell) => cell.replaceAll('"', '').trim());

const hasNumber = (cells: readonly string[]): boolean => cells.some((cell) => NUMBER.test(cell));

function namesNull(cells: readonly string[]): boolean {
  const rank = Math.max(...cells.map(observedRank));
  const series = cells.map(seriesOf);
  // R's `cbind(observed, perm)` leaves the null's columns without names.
  const numbered = series.filter((name) => name.endsWith('#') || (name === '' && rank === 3));
  const nulls = series.filter((name) => seriesKind(name) === 'null').length;
  // Unnumbered, `null` also spells a missing value.
  if (
    numbered.filter((name) => seriesKind(name) === 'null').length > 2 ||
    (rank === 3 && (nulls > 0 || numbered.length >= 19))
  )
    return true;
  if (
    rank > 0 &&
    numbered.filter((name) => seriesKind(name) === 'counter' || observedRank(name.replace('#', '')) > 0).length >= 19
  ) {
    return true;
  }
  return findColumn(cells, 'permutation') !== undefined && (rank > 1 || (rank > 0 && cells.some(isNullName)));
}

/** A row such as `observed,3.1,0.4`, or `t1,observed,3.1` in the long layout, with permutations near it. */
function labelsObserved(rows: readonly string[][], index: number): boolean {
  const cells = rows[index];
  const at = cells.slice(0, 3).findIndex((cell) => observedRank(cell) === 3);
  if (at < 0 || !hasNumber(cells.slice(at + 1))) return false;
  const isPermutation = (row: string[]): boolean =>
    seriesKind(seriesOf(row[at] ?? '')) !== 'names' && hasNumber(row.slice(at + 1));
  // The head of a wide file may end within this row.
  return (
    rows.slice(index + 1).some(isPermutation) || cells.length === MOST_CELLS || (at > 0 && rows.length === HEADER_LINES)
  );
}

function looksLikeTable(lines: readonly string[], separator: RegExp): boolean {
  const rows = lines.map((line) => cellsOf(line, separator));
  // Prose also splits at spaces, but has few numbers.
  const isData = (row: string[]): boolean =>
    row.filter((cell) => NUMBER.test(cell)).length > (separator === SPACES ? row.length / 4 : 0);
  const headsData = (cells: string[], index: number): boolean =>
    cells.length === MOST_CELLS ||
    rows.slice(index + 1, index + 4).some((row) => row.length >= cells.length - 1 && isData(row));
  return rows.some(
    (cells, index) =>
      cells.length > 1 &&
      (labelsObserved(rows, index) || (!hasNumber(cells.slice(0, 2)) && headsData(cells, index) && namesNull(cells))),
  );
}

function looksLikeGrid(lines: readonly string[]): boolean {
  // The last line of a head may be cut.
  const rows = lines.slice(0, Math.min(GRID_LINES, lines.length - 1));
  const separator = SEPARATORS.find((candidate) => candidate.test(rows.at(-1) ?? '')) ?? SPACES;
  return (
    rows.length > 1 &&
    hasNumber(cellsOf(rows[1], separator)) &&
    looksUnlabelled(rows.map((line) => cellsOf(line, separator)))
  );
}

const TOOL_SIGNATURE = /<EDB[\s>]|id_cp_interaction|interacting_pair|^"?cluster_1"?[,\t]|\bp\.nonzero\b|\b[bp]pval\b/;

/** Under a bare `p`, something must suggest p-values: a statistic beside it, a word on permutations, or very small or long values. */
function headsPValues(lines: readonly string[], at: number): boolean {
  const separator = /[,;\t]/.exec(lines[at])?.[0] ?? SPACES;
  const cellsAt = (line: string): string[] => cellsOf(line, new RegExp(separator));
  const header = /^\s*[{[<]/.test(lines[at]) ? [] : cellsAt(lines[at]);
  const column = pickPColumn(header);
  if (column === undefined || !isBareP(header[column])) return column !== undefined;
  const isTelling = (line: string): boolean =>
    /^(?:<?0?[.,](?:00\d|\d{4})|[\d.,]+e-\d)/i.test(cellsAt(line)[column] ?? '');
  return (
    hasStatistic(header) ||
    isModelTable(header) ||
    lines.slice(0, at + 1).some((line) => /perm/i.test(line)) ||
    lines.slice(at + 1).some(isTelling)
  );
}

function looksLikeToolOutput(fileName: string, head: string, lines: readonly string[]): boolean {
  if ([PLINK_DUMP, FSL_MAXIMA, PALM_FILE].some((name) => name.test(fileName)) || TOOL_SIGNATURE.test(head)) return true;
  const leading = lines.slice(0, HEADER_LINES);
  return (
    leading.some((_, at) => headsPValues(lines, at)) ||
    leading.some((line) => qtlHeaderOf([line.trim().split(SPACES, MOST_CELLS)]))
  );
}

const JSON_KEY = /"([^"\\]{1,40})"\s*:\s*(?=\S)/g;
const JSON_NUMBERS = /^(?:[[\s]|\{\s*"[^"]*"\s*:)*(?:"?-?\d|NaN|null|"NA")/;
/** The first row of an array of rows, or the columns of pandas' `split`. */
const JSON_HEADER = /^\s*(?:\[|\{\s*"columns"\s*:)\s*\[([^\]]*)/;

function looksLikeJsonResults(head: string): boolean {
  const keys = [...head.matchAll(JSON_KEY)].map((match) => ({
    name: match[1],
    rest: head.slice(match.index + match[0].length),
  }));
  if (isOwnExport(keys.map(({ name }) => name))) return false;
  const holdsResults = ({ name, rest }: (typeof keys)[number]): boolean => {
    const role = roleOf(name) ?? splitName(name)?.role;
    // The tests' names may fill all that is looked at.
    if (role === 'id') return /^\[[^\]{]*$/.test(rest);
    const isTelling =
      role === 'null'
        ? /^[[{]/.test(rest)
        : role === 'p'
          ? !isBareP(name)
          : rankOf(name) === 3 || /^(?:test_?)?statistics?$/i.test(name);
    return isTelling && JSON_NUMBERS.test(rest);
  };
  const header = JSON_HEADER.exec(head)?.[1].replaceAll('"', '').split(',') ?? [];
  return keys.some(holdsResults) || header.some((name) => roleOf(name) === 'p' || rankOf(name) > 1);
}

/** Whether a file is worth opening as results, from its name and first kilobytes alone. A bare grid is so only if its values say so. */
export function looksLikeResults(fileName: string, head: string): boolean {
  const text = head.replace(/^\uFEFF|\0/g, '');
  if (SOURCE_FILE.test(fileName)) return false;
  if (startsLikeJson(text)) return looksLikeJsonResults(text);
  const all = text.split(/[\r\n]+/);
  if (isOwnExport(all[0].split(/[,\t]/))) return false;
  if (looksLikeToolOutput(fileName, text, all)) return true;
  if (looksLikeGrid(all)) return true;
  if (!/obs|perm|null|stat|shuffl|rand|resampl|surrogate|v19/i.test(text)) return false;
  const lines = all.filter((line, index) => !line.startsWith('#') || index < HEADER_LINES / 2).slice(0, HEADER_LINES);
  return SEPARATORS.some((separator) => looksLikeTable(lines, separator));
}
