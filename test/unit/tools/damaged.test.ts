import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/formats/errors';
import { edb, gseaReport, PLINK_DUMP, PLINK_TABLE, plinkLog } from './runs';
import { lines, open } from './support';

const PLINK_RUN = { 'run.assoc.mperm': PLINK_TABLE, 'run.log': plinkLog() };
const RUNS = {
  'an edb': { 'results.edb': edb() },
  'a GSEA report': {
    'report.tsv': gseaReport([
      ['DOWN', -0.4, 0.33],
      ['UP & AWAY', 0.71, '0.0'],
    ]),
    'edb/results.edb': edb(),
  },
  'a PLINK dump': { 'run.mperm.dump.all': PLINK_DUMP, ...PLINK_RUN },
  'a PLINK table': { ...PLINK_RUN, 'run.mperm.dump.all': PLINK_DUMP },
  'PLINK’s maxima': {
    'run.mperm.dump.best': lines(['0 25', '1 2.9', '2 4.8']),
    'run.assoc': lines(['CHR SNP CHISQ P', '1 rs1 25 1e-06']),
  },
  'PALM’s files': {
    'p_dat_tstat.csv': '4.1,0.3\n',
    'p_dat_tstat_perm000001.csv': '4.1,0.3\n',
    'p_dat_tstat_perm000002.csv': '0.2,1.1\n',
  },
  'a ligrec matrix': {
    'ligrec.csv': lines(['cluster_1,,A,B', 'cluster_2,,B,A', 'source,target,,', 'L,R,0.0,', 'M,S,0.3,0.01']),
  },
  'a table of p-values': { 'a.csv': lines(['gene,p,n_perm', 'a,0,999', 'b,<0.001,999', 'c,0.25,999', 'd,1e-400,999']) },
};

const damage = fc.record({
  file: fc.nat(),
  at: fc.nat(),
  remove: fc.constantFrom(0, 1, 5, 10_000),
  insert: fc.uint8Array({ maxLength: 3 }),
});

it.each(Object.entries(RUNS))('damage to %s gives tests or a clear error', async (_, run) => {
  await fc.assert(
    fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 3 }), async (damages) => {
      const files = Object.entries(run).map(([name, text]) => [name, Buffer.from(text)]);
      for (const { file, at, remove, insert } of damages) {
        const entry = files[file % files.length];
        const start = at % (entry[1].length + 1);
        entry[1] = Buffer.concat([entry[1].subarray(0, start), insert, entry[1].subarray(start + remove)]);
      }
      const result = await open(Object.fromEntries(files)).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
      if (result) expect(result.tests).toHaveLength(result.dataset.count);
      for (const { reported } of result?.tests ?? []) expect(reported?.bound ?? 1).toBeGreaterThan(0);
    }),
    { seed: 7, numRuns: 50 },
  );
});
