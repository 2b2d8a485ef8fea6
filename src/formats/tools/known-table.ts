import { isNullName } from '../layouts/names';
import type { Reader } from '../layouts/reader';
import { findProfile } from '../p-values/find-layout';
import { isCellPhoneDbHeader } from '../p-values/matrix-layouts';
import { GSEA, GSEAPY } from '../p-values/profiles/gene-sets';
import { assumedQtlHeader } from '../p-values/qtl-headers';
import { readPValueTable } from '../p-values/read-p-values';
import { readGseaReport } from './gsea-report';

/** Tools put their own columns first, and a null's header can have a million names. */
const SEARCHED_COLUMNS = 200;

/** Takes a known tool's table before the general layouts can mistake its columns for a statistic and a null. */
export const knownTableReader: Reader = async (input) => {
  const { options, companion, role } = input;
  const table = (options.layout ?? options.observedName) ? undefined : input.table();
  if (!table || (role && !companion)) return undefined;
  const header = (table.header ?? assumedQtlHeader(table) ?? []).slice(0, SEARCHED_COLUMNS);
  if (header.filter(isNullName).length > 2) return undefined;
  const profile = findProfile(header);
  const isKnown = profile !== undefined || isCellPhoneDbHeader(header) || header[0]?.startsWith('cluster_');
  if (!isKnown) return undefined;
  const dataset =
    profile === GSEA || profile === GSEAPY
      ? await readGseaReport(table, input)
      : companion
        ? undefined
        : readPValueTable(table, input);
  return dataset && { dataset };
};
