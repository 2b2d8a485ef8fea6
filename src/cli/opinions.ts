import path from 'node:path';
import { opinionsJson, opinionsTable } from '../present/export/opinions';
import { printable } from '../present/inert-text';
import { gatherOpinions } from '../present/panel/opinions';
import { inputFailure } from '../study/failure';
import { StudyAnalyzer } from '../study/family/study-analyzer';
import { plural } from '../study/notation';
import type { Analysis } from '../study/results/types';
import { singleRunOptions } from '../study/run/jobs';
import { type AnalyzeFlags, toRequest, withProgress } from './analyze';
import { writeToStdout } from './stdout';

export interface OpinionsFlags extends AnalyzeFlags {
  readonly test: string;
}

const NAMES_SHOWN = 5;

function indexOfTest({ tests: { ids }, study }: Analysis, name: string): number {
  const file = path.basename(study.path);
  const matches = ids.filter((id) => id === name).length;
  if (matches === 1) return ids.indexOf(name);
  const similar = ids.filter((id) => id.toLowerCase().includes(name.toLowerCase()));
  const names = (similar.length > 0 ? similar : ids).slice(0, NAMES_SHOWN).map((id) => `"${printable(id)}"`);
  throw inputFailure(
    matches > 1
      ? `${file}: ${plural(matches, 'test')} of this family are called "${name}". Pass the result file that holds the one you mean.`
      : `${file}: there is no test "${name}". ${similar.length > 0 ? 'Similar names' : 'Its first tests'}: ${names.join(', ')}.`,
  );
}

/** Analyses the whole file, since a test's p can depend on the others. */
export async function opinionsCommand(file: string, flags: OpinionsFlags): Promise<void> {
  const request = await toRequest([file], flags);
  const analyzer = new StudyAnalyzer(singleRunOptions(flags.jobs));
  const analysis = await withProgress((observer) => analyzer.analyze(request, observer));
  const index = indexOfTest(analysis, flags.test);
  const opinions = analysis.study.info.hasNull
    ? gatherOpinions(analysis, index)
    : { unavailable: 'Other methods need the permuted statistics. Pass them with --null FILE.' };
  await writeToStdout((flags.format === 'json' ? opinionsJson : opinionsTable)(analysis, index, opinions));
}
