import path from 'node:path';
import type { FileSet } from '../file-set';
import { beside, readLog } from './siblings';

/** What a run's log says. PLINK overwrites it on every run with the same prefix, so it may describe another one. */
export interface PlinkLog {
  readonly name: string;
  readonly permutations?: number;
  /** Of the smaller group, or of all people for a quantitative trait. */
  readonly sampleSize?: number;
  /** Such as `chi-square values` or `p-values`. */
  readonly dumped?: string;
  /** The names of the permutation tables that the run wrote. */
  readonly tables: readonly string[];
  /** EMP1 and EMP2 are counts. */
  readonly counts: boolean;
}

function sampleSizeIn(text: string): number | undefined {
  const groups =
    /(\d+) (?:are cases|is a case) and (\d+) (?:are controls|is a control)/.exec(text) ??
    /(\d+) cases, (\d+) controls/.exec(text);
  if (groups && Number(groups[1]) > 0) return Math.min(Number(groups[1]), Number(groups[2])) || undefined;
  const people = [/(\d+) people pass filters/, /(\d+) phenotype values (?:loaded|present)/].flatMap(
    (pattern) => pattern.exec(text)?.[1] ?? [],
  );
  return people.length > 0 ? Math.min(...people.map(Number)) || undefined : undefined;
}

/** The log of the run with this output prefix, if that run did permutations. */
export function readPlinkLog(files: FileSet, prefix: string): PlinkLog | undefined {
  // PLINK wraps its messages at 80 columns.
  const text = readLog(files, `${prefix}.log`)?.replace(/\s+/g, ' ');
  if (!text || !/PLINK/i.test(text) || !/perm/.test(text)) return undefined;
  const permutations = /(\d+) max\(T\) permutations? complete/.exec(text) ?? /mperm[= ](\d+)/.exec(text);
  return {
    name: `${path.basename(prefix)}.log`,
    permutations: permutations ? Number(permutations[1]) : undefined,
    sampleSize: sampleSizeIn(text),
    dumped: /Dumping (?:all|best) permutation (.{1,40}?) to /.exec(text)?.[1],
    tables: text
      .split(' ')
      .filter((word) => /\.m?perm$/.test(word))
      .map((word) => path.win32.basename(word)),
    counts: /perm-count/.test(text),
  };
}

/** What `--out` may have been for a table such as `run.assoc.linear.mperm`, the longest first. */
export function plinkPrefixes(table: string): string[] {
  const parts = path.basename(table).replace(/\.gz$/i, '').split('.');
  const prefixes: string[] = [];
  while (parts.length > 1 && prefixes.length < 4 && /^[a-z]+\d?$/i.test(parts.pop() ?? ''))
    prefixes.push(beside(table, parts.join('.')));
  return prefixes;
}
