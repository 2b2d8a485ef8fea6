import type { Input } from '../layouts/reader';
import { beside, readLog } from '../tools/siblings';
import type { KnownPermutations } from './find-permutations';

/** GSEA lists a run's parameters in a .rpt file, whose name ends with the same time stamp as the report's. */
export function gseaPermutations({ name, path, files }: Input): KnownPermutations | undefined {
  const stamp = /_(\d{10,})\.\w+$/.exec(name)?.[1];
  const source = stamp && files.list(beside(path)).find((sibling) => sibling.endsWith(`.${stamp}.rpt`));
  const count = source && /^param\s+nperm\s+([1-9]\d*)/m.exec(readLog(files, beside(path, source)) ?? '')?.[1];
  return count ? { count: Number(count), source: `from ${source}` } : undefined;
}
