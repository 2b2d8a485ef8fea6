import { lines } from './support';

export const GENE_SETS = [
  { name: 'Up & away', es: 0.71, np: 0, null: [0.21, -0.18, 0.33, 0.15, -0.9] },
  { name: 'Down', es: -0.4, np: 0.3333, null: [-0.45, 0.8, -0.1, 0.2, -0.3] },
];

export const edb = (sets = GENE_SETS) =>
  lines([
    '<?xml version="1.0" encoding="UTF-8"?>',
    '',
    '<EDB METRIC="Signal2Noise" NUM_PERMS="5">',
    ...sets.map(
      (set) =>
        `  <DTG GENESET="gene_sets.gmt#${set.name.replaceAll('&', '&amp;')}" ES="${set.es.toFixed(4)}" NES="1.5000" ` +
        `NP="${set.np.toFixed(4)}" FDR="0.0000" FWER="0.0000" RND_ES="${set.null.map((score) => score.toFixed(4)).join(' ')}"/>`,
    ),
    '</EDB>',
  ]);

/** Each row is a name, ES, the nominal p and the family-wise p. */
export const gseaReport = (rows) =>
  lines(
    [
      [
        'NAME',
        'GS<br> follow link to MSigDB',
        'GS DETAILS',
        'SIZE',
        'ES',
        'NES',
        'NOM p-val',
        'FDR q-val',
        'FWER p-val',
        'RANK AT MAX',
        'LEADING EDGE',
        '',
      ],
      ...rows.map(([name, es, p, fwer = '0.0']) => [
        name,
        name,
        'Details ...',
        50,
        es,
        2.4,
        p,
        '0.0',
        fwer,
        812,
        'tags=60%, list=10%, signal=66%',
        '',
      ]),
    ],
    '\t',
  );

/** Against the four permutations, rs1 is beaten by none, rs2 by two with one tie, and rs3 is monomorphic. */
export const PLINK_DUMP = lines(['0 21.5 0.87 NA', '1 1.71 0.45 NA', '2 0.2 0.87 NA', '3 3.3 2.5 NA', '4 0.01 1.2 NA']);

export const plinkTable = (rows, last = 'EMP2') =>
  lines([
    ` CHR  SNP         EMP1         ${last} `,
    ...rows.map(
      ([snp, p, other]) => `   1 ${snp.padStart(4)} ${String(p).padStart(12)} ${String(other).padStart(12)} `,
    ),
  ]);

export const PLINK_TABLE = plinkTable([
  ['rs1', 0.2, 0.2],
  ['rs2', 0.7, 0.8],
  ['rs3', 0.6, 1],
]);

export const plinkLog = ({ dumped = 'chi-square values', permutations = 4, table = 'run.assoc.mperm' } = {}) =>
  lines([
    'PLINK v1.90b6.26 64-bit (2 Apr 2022)',
    '100 variants and 300 people pass filters and QC.',
    'Among remaining phenotypes, 120 are cases and 180 are controls.',
    `Dumping all permutation ${dumped} to\nrun.mperm.dump.all .`,
    `${permutations} max(T) permutations complete.`,
    `Permutation test report written to ${table} .`,
  ]);
