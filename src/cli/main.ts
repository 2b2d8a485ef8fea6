import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { EXPORT_FORMATS } from '../study/export/export-text';
import { toFailure } from '../study/failure';
import { type AnalyzeFlags, analyzeCommand } from './analyze';
import { explainFailure } from './explain';
import { optionFlags, parseJobs } from './flags';

const UNUSABLE = 2;

const program = new Command('permlens')
  .description('Refined, never-zero p-values for permutation tests.')
  .version(version)
  .exitOverride();

const analyze = program
  .command('analyze')
  .description('Refine the p-values in a result file. A study file beside it is honoured; flags win over its settings.')
  .argument('<file>', 'a result file, or a null with --observed')
  .addOption(new Option('--observed <file>', 'The observed values, when <file> holds only the null.').conflicts('null'))
  .option('--null <file>', 'The permuted statistics, when <file> holds only the observed values.')
  .addOption(
    new Option('--format <name>', "Output format. Default: from --out's extension, else table.").choices(
      EXPORT_FORMATS,
    ),
  )
  .option('--out <file>', 'Write to a file instead of standard output.')
  .option('--jobs <n>', 'Threads to use. The output is the same for any number.', parseJobs)
  .option('--strict', 'Exit with 1 if there is any warning.')
  .action(async (file: string, flags: AnalyzeFlags) => {
    process.exitCode = await analyzeCommand(file, flags);
  });
for (const flag of optionFlags()) analyze.addOption(flag);

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) console.error(`permlens: ${explainFailure(toFailure(error))}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : UNUSABLE;
});
