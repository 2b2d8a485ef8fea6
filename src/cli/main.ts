import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { EXPORT_FORMATS } from '../present/export/formats';
import { toFailure } from '../study/failure';
import { analyzeCommand, type AnalyzeFlags } from './analyze';
import { explainFailure } from './explain';
import { collect, optionFlags, parseJobs, parseShard } from './flags';
import { mergeCommand } from './merge';
import { opinionsCommand, type OpinionsFlags } from './opinions';
import type { OutputFlags } from './output';
import { restoreDefaultSignals } from './signals';

const UNUSABLE = 2;

const program = new Command('permlens')
  .description('Refined, never-zero p-values for permutation tests.')
  .version(version)
  .exitOverride();

const withOutput = (command: Command): Command =>
  command
    .addOption(
      new Option('--format <name>', "Output format. Default: from --out's extension, else table.").choices(
        EXPORT_FORMATS,
      ),
    )
    .addOption(
      new Option(
        '--columns <set>',
        'For csv and tsv. With brief, only what to report and the grade are added. Default: all.',
      ).choices(['all', 'brief']),
    )
    .option('--out <file>', 'Write to a file instead of standard output.')
    .option('--strict', 'Exit with 1 if there is any warning.');

const INPUT_FLAGS = [
  new Option('--observed <file>', 'The observed values, for a file that holds only the null.')
    .argParser(collect)
    .conflicts('null'),
  new Option(
    '--null <files>',
    'The permuted statistics: a file, a pattern or a folder. Repeat it for more batches.',
  ).argParser(collect),
  new Option('--add-null <files>', 'Further permutations for some of the tests. It can be repeated.').argParser(
    collect,
  ),
  new Option('--data <file>', 'For --method computed or auto: the features × samples matrix that was tested.'),
  new Option('--labels <file>', 'The sample sheet, unless --data holds it, or a second matrix for Mantel or Moran.'),
  new Option('--jobs <n>', 'Threads to use. The output is the same for any number.').argParser(parseJobs),
  ...optionFlags(),
];

/** Whatever says how a file is read and analysed. */
const withInput = (command: Command): Command => INPUT_FLAGS.reduce((all, flag) => all.addOption(flag), command);

const analyze = withOutput(program.command('analyze'))
  .description('Refine the p-values in a result file. A study file beside it is honoured; flags win over its settings.')
  .argument(
    '<files...>',
    'a result file, or a null with --observed; several are adjusted as one family; - is standard input',
  )
  .addOption(
    new Option('--shard <k/n>', 'Fit only the k-th of n shares of the tests, for "merge".')
      .argParser(parseShard)
      .conflicts('strict'),
  );
withInput(analyze).action(async (files: string[], flags: AnalyzeFlags) => {
  process.exitCode = await analyzeCommand(files, flags);
});

const opinions = program
  .command('opinions')
  .description('Show what other methods make of one test. The file is read and analysed as by "analyze".')
  .argument('<file>', 'a result file, or a null with --observed')
  .requiredOption('--test <name>', 'The name of the test.')
  .addOption(new Option('--format <name>', 'Output format. Default: table.').choices(['table', 'json']));
withInput(opinions).action((file: string, flags: OpinionsFlags) => opinionsCommand(file, flags));

withOutput(program.command('merge'))
  .description('Join the shards of one analysis, and adjust once over all their tests.')
  .argument('<shards...>', 'the files that "analyze --shard" wrote')
  .action(async (shards: string[], flags: OutputFlags) => {
    process.exitCode = await mergeCommand(shards, flags);
  });

restoreDefaultSignals();
program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) console.error(`permlens: ${explainFailure(toFailure(error))}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : UNUSABLE;
});
