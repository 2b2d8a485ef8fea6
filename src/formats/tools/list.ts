import type { Reader } from '../layouts/reader';
import { fslReader } from './fsl';
import { gseaEdbReader } from './gsea-edb';
import { knownTableReader } from './known-table';
import { palmReader } from './palm';
import { permGwasReader } from './permgwas';
import { plinkReader } from './plink';

/** Readers of particular tools' text files, in the order in which they are tried. */
export const toolReaders: readonly Reader[] = [
  gseaEdbReader,
  plinkReader,
  fslReader,
  palmReader,
  permGwasReader,
  knownTableReader,
];
