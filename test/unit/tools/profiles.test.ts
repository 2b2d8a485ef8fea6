import { describe, expect, it } from 'vitest';
import { gseaReport, plinkLog, plinkTable } from './runs';
import { lines, open, textAt } from './support';

const COUNTS = [3, 17, 41, 108, 233, 377, 512, 769, 904];

describe('gene set tools', () => {
  it('bounds a GSEA zero by the permutations of one sign', async () => {
    const rows = [
      ['A', 0.7, '0.0'],
      ['B', 0.6, 1 / 410],
      ['C', 0.6, 1 / 450],
      ...COUNTS.map((k) => [`S${k}`, 0.3, k / 999, k / 1000]),
    ];
    const { tests, kinds } = await open({
      'report.xls': gseaReport(rows.filter(([name]) => name !== 'S3').concat([['T', 0.2, 0.5, 0.003]])),
    });
    expect(tests[0].reported).toMatchObject({ kind: 'zero', column: 'NOM p-val', permutations: 1000, bound: 1 / 411 });
    expect(kinds).not.toContain('floor');
  });

  it('takes GSEA’s B from the parameters of the run', async () => {
    const { tests } = await open({
      'gsea_report_for_a_1700000000000.tsv': gseaReport([
        ['A', 0.7, '0.0'],
        ['B', 0.2, 0.4],
      ]),
      'study.Gsea.1700000000000.rpt': 'producer_class\txtools.gsea.Gsea\nparam\tnperm\t2000\n',
    });
    expect(tests[0].reported.bound).toBe(1 / 1001);
  });

  it('names GSEApy’s tests by term', async () => {
    const { ids, kinds } = await open({
      'report.csv': lines([
        'Name,Term,ES,NES,NOM p-val,FDR q-val',
        'prerank,A,0.7,2.1,0.000000e+00,0',
        'prerank,B,0.2,1,3.1e-01,1',
      ]),
    });
    expect([ids, kinds]).toEqual([
      ['A', 'B'],
      ['zero', 'ordinary'],
    ]);
  });

  it('finds fgsea’s floor although it differs from row to row', async () => {
    const { tests, kinds } = await open({
      'fgsea.tsv': lines([
        'pathway pval padj ES NES nMoreExtreme size',
        `a ${1 / 701} 0 .5 2 0 9`,
        `b ${1 / 301} 0 -.5 -2 0 9`,
        `c ${2 / 801} 0 .4 2 1 9`,
      ]),
    });
    expect(kinds).toEqual(['floor', 'floor', 'ordinary']);
    expect(tests.map(({ reported }) => reported.permutations)).toEqual([700, 300, 800]);
  });

  it('reads multilevel fgsea’s eps as a limit', async () => {
    const { kinds } = await open({
      'a.csv': lines(['pathway,pval,padj,log2err,ES,NES', 'a,1e-50,1e-48,NA,0.9,3', 'b,2.3e-31,1e-29,1.4,0.8,2.5']),
    });
    expect(kinds).toEqual(['below', 'ordinary']);
  });
});

describe('matrices of p-values', () => {
  const CELLS = lines(
    [
      ['id_cp_interaction', 'interacting_pair', 'secreted', 'B|B', 'B|T', 'T|B'],
      ['CPI-1', 'L_R', 'True', 1, 0, 0.02],
      ['CPI-2', 'M_S', 'False', '0.0', 1, 1],
      ['CPI-3', 'M_S', 'False', 1, 1, 0.5],
    ],
    '\t',
  );

  it('makes each CellPhoneDB cell a test with a name of its own', async () => {
    const { ids, tests } = await open({ 'pvalues.txt': CELLS }, { options: { permutations: 1000 } });
    expect(new Set(ids).size).toBe(9);
    expect(
      tests
        .filter(({ reported }) => reported.kind === 'zero')
        .map(({ id, reported }) => [id, reported.column, textAt(CELLS, reported.span), reported.bound]),
    ).toEqual([
      ['L_R: B|T', 'B|T', '0', 1 / 1001],
      ['M_S (CPI-2): B|B', 'B|B', '0.0', 1 / 1001],
    ]);
  });

  it('reads any range of cells, and finds the one under the cursor', async () => {
    const { dataset, ids, tests } = await open({ 'pvalues.txt': CELLS });
    const part = [];
    dataset.read(2, 7, ({ id }) => part.push(id));
    expect(part).toEqual(ids.slice(2, 7));
    expect(dataset.ownCells(2, 3)).toEqual([['CPI-1', 'L_R', 'True', 'T|B', '0.02']]);
    expect(dataset.testAt(tests[4].reported.span.line, tests[4].reported.span.start)).toBe(4);
  });

  it('names both cell types of each zero in the code for CellPhoneDB, and leaves complexes out', async () => {
    const { info } = await open({
      'pvalues.txt': lines(
        [
          ['id_cp_interaction', 'interacting_pair', 'gene_a', 'gene_b', 'B cell|NK \\ 1', 'NK \\ 1|B cell'],
          ['CPI-1', 'LAMP1_VSTM1 protein', 'LAMP1', 'VSTM1', 1, 0],
          ['CPI-2', 'FN1_a4b1 complex', 'FN1', '', 0, 0.5],
        ],
        '\t',
      ),
    });
    expect(info.snippets[0].code.match(/^ +\(".*/gm)).toEqual([
      '    ("LAMP1_VSTM1 protein", "LAMP1", "VSTM1", "NK \\\\ 1", "B cell"),',
    ]);
  });

  it('does not take CellPhoneDB’s means for p-values', async () => {
    await expect(open({ 'means.txt': CELLS })).rejects.toThrow();
  });

  it('reads the three header lines of squidpy’s ligrec', async () => {
    const { ids, kinds } = await open({
      'ligrec.csv': lines(['cluster_1,,A,"B, late"', 'cluster_2,,B,A', 'source,target,,', 'L,R,0.0,', 'M,S,0.3,0.01']),
    });
    expect(ids).toEqual(['L_R: A|B', 'L_R: B, late|A', 'M_S: A|B', 'M_S: B, late|A']);
    expect(kinds).toEqual(['zero', undefined, 'ordinary', 'ordinary']);
  });
});

describe('genetics tools', () => {
  it('takes PLINK’s B from the log that names the table', async () => {
    const table = plinkTable([
      ['rs1', 0.001, 0.001],
      ['rs2', 0.0015, 0.01],
      ['rs3', 0.3335, 1],
    ]);
    const { kinds, info } = await open({ 'run.assoc.mperm': table, 'run.log': plinkLog({ permutations: 999 }) });
    expect(kinds).toEqual(['floor', 'ordinary', 'ordinary']);
    expect(info.notes).toContain('999 permutations, from run.log.');
  });

  it('is not misled by the half steps of PLINK’s ties', async () => {
    const { tests } = await open({
      'run.assoc.mperm': plinkTable([2, 2, ...COUNTS].map((k, row) => [`rs${row}`, k / 2000, 1])),
    });
    expect(tests[0].reported).toMatchObject({ kind: 'floor', permutations: 999 });
  });

  it('takes an adaptive run’s B from NP', async () => {
    const { kinds } = await open({
      'run.assoc.perm': plinkTable(
        [
          ['rs1', '1e-06', 1_000_000],
          ['rs2', 0.75, 9],
        ],
        'NP',
      ),
    });
    expect(kinds).toEqual(['floor', 'ordinary']);
  });

  it('turns PLINK’s counts into p-values and flags none', async () => {
    const { tests } = await open({
      'run.assoc.mperm': plinkTable([
        ['rs1', 0, 0],
        ['rs2', 332.5, 999],
      ]),
      'run.log': plinkLog({ permutations: 999 }),
    });
    expect(tests.map(({ reported }) => [reported.kind, reported.value])).toEqual([
      ['ordinary', 0.001],
      ['ordinary', 0.3335],
    ]);
  });

  it('gives no p-value for counts of an unknown B', async () => {
    expect(
      (
        await open({
          'run.assoc.mperm': plinkTable([
            ['rs1', 0, 0],
            ['rs2', 332.5, 800],
          ]),
        })
      ).kinds,
    ).toEqual([undefined, undefined]);
  });

  it('finds tensorQTL’s floor and points to its beta approximation', async () => {
    const rows = [0, ...COUNTS].map((k) => [`ENSG${k}`, `chr1_${k}`, 0, 0.5, ((k + 1) / 10_001).toPrecision(6), 0]);
    const { tests, info } = await open({
      'a.txt': lines(
        [['phenotype_id', 'variant_id', 'pval_nominal', 'slope', 'pval_perm', 'pval_beta'], ...rows],
        '\t',
      ),
    });
    expect(tests[0]).toMatchObject({
      id: 'ENSG0',
      effect: 0.5,
      reported: { kind: 'floor', column: 'pval_perm', permutations: 10_000 },
    });
    expect(info.advice).toContain('pval_beta');
  });

  it.each([
    ['QTLtools', (p) => `chr1 100 100 + 812 -20 rs1 chr1 80 80 356 320.5 1.02 410.3 1e-30 0.4 0.9 ${p} 1e-25`],
    ['FastQTL', (p) => `812 1.02 410.3 320.5 rs1 -20 1e-30 0.9 ${p} 1e-25`],
  ])('reads %s’s table without a header', async (tool, row) => {
    const { info, ids, kinds } = await open({
      'out.txt': lines([`gene1 ${row('0.000999001')}`, `gene2 ${row('0.0509491')}`, `gene3 ${row('0.016983')}`]),
    });
    expect([info.format, ids[0], kinds]).toEqual([`${tool} table`, 'gene1', ['floor', 'ordinary', 'ordinary']]);
  });

  it('sees past Scoary’s early stopping and its parametric columns', async () => {
    const rows = [
      ['Gene', 'Naive_p', 'Bonferroni_p', 'Empirical_p'],
      ['a', 0, 0, 1 / 1001],
      ['b', 0.01, 1, 9 / 1001],
      ['c', 0.3, 1, 14 / 32],
    ];
    const { kinds } = await open({ 'trait.results.csv': lines(rows.map((row) => row.map((cell) => `"${cell}"`))) });
    expect(kinds).toEqual(['floor', 'ordinary', 'ordinary']);
  });
});

describe('other tools', () => {
  it('calls waddR’s zero a fitted one, and does not bound it by fitted values', async () => {
    const { tests } = await open({
      'a.csv': lines([
        '"",d.wass,d.wass^2,pval,p.ad.gpd,N.exc',
        'a,3,9,0,0,250',
        'b,2,4,3e-12,0.4,250',
        'c,1,1,0.31,NA,NA',
      ]),
    });
    expect(tests[0].reported).toMatchObject({ kind: 'fitted-zero', column: 'pval', bound: 0.31 });
  });

  it('reads vegan’s terms without the residual and total', async () => {
    const { ids, kinds } = await open({
      'a.csv': lines([
        '"","Df","SumOfSqs","R2","F","Pr(>F)"',
        '"soil",3,1.4,0.3,3.1,0.001',
        '"pH",1,0.4,0.1,2.7,0.021',
        '"Residual",15,2.4,0.6,NA,NA',
        '"Total",19,4.2,1,NA,NA',
      ]),
    });
    expect([ids, kinds]).toEqual([
      ['soil', 'pH'],
      ['floor', 'ordinary'],
    ]);
  });

  it('names a Seurat marker with its cluster where genes repeat', async () => {
    const header = 'p_val,avg_log2FC,pct.1,pct.2,p_val_adj,cluster,gene';
    const { ids, kinds } = await open(
      { 'a.csv': lines([header, '0,2,0.4,0.1,0,0,CCL2', '1e-300,1,0.4,0.1,0,1,CCL2']) },
      { options: { permutations: 999 } },
    );
    expect([ids, kinds]).toEqual([
      ['cluster 0: CCL2', 'cluster 1: CCL2'],
      ['underflow', 'ordinary'],
    ]);
  });

  it.each([
    [
      'DESeq2 table',
      [
        '"","baseMean","log2FoldChange","lfcSE","stat","pvalue","padj"',
        '"a",90,5,0.1,50,0,0',
        '"b",9,0.1,0.2,0.5,0.617075,0.7',
      ],
    ],
    [
      'scanpy markers',
      [',names,scores,logfoldchanges,pvals,pvals_adj', '0,a,50,5,0.0,0.0', '1,b,0.5,0.1,0.617075,0.7'],
    ],
  ])('calls a zero in a %s an underflow', async (format, rows) => {
    const { info, tests } = await open({ 'a.csv': lines(rows) });
    expect(info.format).toBe(format);
    expect(tests[0]).toMatchObject({ id: 'a', effect: 5, reported: { kind: 'underflow' } });
  });
});
