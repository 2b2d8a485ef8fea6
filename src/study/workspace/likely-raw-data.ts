import path from 'node:path';
import { looksLikeResults } from '../../formats/detect/recognize';
import { peek } from './result-files';

/** In a larger folder, the others are listed without a look at them. */
const MOST_PEEKED = 60;
const LIKELY_NAME = {
  data: /data|count|expr|matrix|abundance|otu|asv|dist|\.gct/i,
  sheet: /sample|label|meta|pheno|design|group|coldata|\.cls/i,
} as const;
/** A file fits another with which it shares this much of its names. */
const FITTING = 0.35;
/** A table with fewer numbers among its cells is no matrix of data. */
const MOSTLY_NUMBERS = 0.75;

/** A file's first lines, as far as they tell what it goes with. */
interface Glimpse {
  /** The first line's cells, and all that are no numbers. */
  readonly names: ReadonlySet<string>;
  readonly rowNames: readonly string[];
  readonly numberShare: number;
  readonly isResult: boolean;
}

export interface LikelyFile {
  readonly file: string;
  /** Its contents fit the files that it would go with. */
  readonly fits: boolean;
}

async function glimpse(file: string): Promise<Glimpse | undefined> {
  const head = (await peek(file))?.head;
  if (!head) return undefined;
  const rows = head
    .toLowerCase()
    .split('\n')
    .map((line) =>
      line
        .split(/[\t,;]/)
        .map((cell) => cell.trim().replace(/^"|"$/g, ''))
        .filter(Boolean),
    );
  const cells = rows.slice(1).flat();
  const rowNames = rows.slice(1).flatMap((row) => row.slice(0, 1));
  const words = cells.filter((cell) => Number.isNaN(Number(cell)));
  return {
    names: new Set([...rows[0], ...rowNames, ...words]),
    rowNames,
    numberShare: 1 - words.length / (cells.length || 1),
    isResult: looksLikeResults(path.basename(file), head),
  };
}

/** The share of the shorter list's names that the other has too. */
function overlap(a: Glimpse | undefined, b: Glimpse | undefined): number {
  if (!a || !b) return 0;
  return [...a.names].filter((name) => b.names.has(name)).length / Math.max(1, Math.min(a.names.size, b.names.size));
}

const stemOf = (file: string): string => path.basename(file).toLowerCase().split(/[._-]/)[0];

async function ranked(
  files: readonly string[],
  role: keyof typeof LIKELY_NAME,
  resultFile: string,
  fitOf: (file: Glimpse, others: readonly Glimpse[]) => number,
): Promise<LikelyFile[]> {
  const byName = (file: string): number =>
    (Number(LIKELY_NAME[role].test(path.basename(file))) + Number(stemOf(file) === stemOf(resultFile))) / 4;
  const ordered = files.toSorted((a, b) => byName(b) - byName(a));
  const glimpses = await Promise.all(ordered.slice(0, MOST_PEEKED).map(glimpse));
  const seen = glimpses.flatMap((each) => (each && !each.isResult ? each : []));
  return ordered
    .map((file, at) => {
      const own = glimpses.at(at);
      const fit = !own
        ? 0
        : own.isResult
          ? -1
          : fitOf(
              own,
              seen.filter((other) => other !== own),
            );
      return { file, fits: fit >= FITTING, score: fit + byName(file) };
    })
    .sort((a, b) => b.score - a.score);
}

/** The likeliest data first: numbers whose features the results name, or whose samples are in a sheet that has their terms. */
export async function likelyData(resultFile: string, files: readonly string[]): Promise<LikelyFile[]> {
  const result = await glimpse(resultFile);
  const hasTerms = (sheet: Glimpse): boolean => overlap(sheet, result) > 0;
  return ranked(files, 'data', resultFile, (own, others) => {
    const ofSheets = others
      .filter((other) => other.numberShare < MOSTLY_NUMBERS && hasTerms(other))
      .map((sheet) => overlap(own, sheet));
    return own.numberShare < MOSTLY_NUMBERS
      ? overlap(own, result) / 2
      : Math.max(overlap(own, result), ...ofSheets.map((share) => 0.6 * share));
  });
}

/** The likeliest sample sheet first: it names the data's samples. */
export async function likelySheets(
  resultFile: string,
  dataFile: string,
  files: readonly string[],
): Promise<LikelyFile[]> {
  const data = await glimpse(dataFile);
  // A sheet whose rows are all samples of the data beats one that has them among others.
  const shareOf = (own: Glimpse): number =>
    Math.max(
      overlap(own, data) / 2,
      own.rowNames.filter((name) => data?.names.has(name)).length / (own.rowNames.length || 1),
    );
  return ranked(files, 'sheet', resultFile, (own) => shareOf(own) * (own.numberShare < MOSTLY_NUMBERS ? 1 : 0.6));
}
