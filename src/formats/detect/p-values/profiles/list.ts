import type { Profile } from '../profile';
import { CLUSTER_PROFILER, FGSEA_MULTILEVEL, FGSEA_SIMPLE, GSEA, GSEAPY, GSEAPY_MULTILEVEL } from './gene-sets';
import { FASTQTL, FASTQTL_ORIGINAL, PERMGWAS, PLINK, QTLTOOLS, SCOARY, TENSORQTL } from './genetics';
import { DESEQ2, EDGER, LIMMA, SCANPY, SEURAT, VEGAN } from './other';
import { SQUIDPY_GEARY, SQUIDPY_MORAN, WADDR, WADDR_TWO_STAGE } from './single-cell';

/** Tools with one row per test. The first whose columns are all present wins. */
export const PROFILES: readonly Profile[] = [
  GSEAPY_MULTILEVEL,
  GSEAPY,
  GSEA,
  FGSEA_SIMPLE,
  FGSEA_MULTILEVEL,
  CLUSTER_PROFILER,
  PLINK,
  TENSORQTL,
  FASTQTL,
  FASTQTL_ORIGINAL,
  QTLTOOLS,
  SCOARY,
  PERMGWAS,
  SQUIDPY_MORAN,
  SQUIDPY_GEARY,
  WADDR,
  WADDR_TWO_STAGE,
  VEGAN,
  SEURAT,
  SCANPY,
  DESEQ2,
  LIMMA,
  EDGER,
];
