import { type Analysis, type FileFacts, resultsOf } from '../results/types';
import type { StudyRequest } from '../source/setup';
import type { StudyEdit } from '../study-file/edit';
import type { Member } from './member';
import { type StudyAnalyzer, withoutBounds } from './study-analyzer';

/** Tests times permutations. Trying another method takes as long as a run, which a larger file should not wait for unasked. */
const MOST_VALUES = 10_000_000;

function isWorthTrying({ study, dataset }: Analysis): boolean {
  const isDefault = ({ chosen }: FileFacts): boolean => chosen.method === undefined && chosen.preset === undefined;
  const values = dataset.count * Math.max(...study.files.map(({ design }) => design?.longestNull ?? Infinity));
  // With raw data, computing is on offer already, and `auto` would do just that.
  return values <= MOST_VALUES && study.files.every(isDefault) && !study.settings.exact && !study.rawData;
}

/** The same results, noting the calls that the method `auto` would change. `analyzer` is one of its own, so that neither run displaces the other's fits. */
export async function tryAuto(
  analysis: Analysis,
  request: StudyRequest,
  analyzer: StudyAnalyzer,
  signal?: AbortSignal,
  known?: readonly Member[],
): Promise<Analysis> {
  if (!isWorthTrying(analysis)) return analysis;
  // As the user would choose it: by a flag on the command line, and else in the study file.
  const edit: StudyEdit = { settings: [['method', 'auto']] };
  const choice = request.flags
    ? { flags: { ...request.flags, method: 'auto' as const } }
    : { unsavedEdits: [...(request.unsavedEdits ?? []), edit] };
  // Where it cannot be used, there is nothing to suggest.
  const auto = await analyzer
    .analyze(withoutBounds({ ...request, ...choice, skipsFarBounds: true }), { signal }, known)
    .catch(() => undefined);
  if (auto?.dataset.count !== analysis.dataset.count) return analysis;
  const changes = { gained: 0, lost: 0 };
  for (const { index, significant } of resultsOf(auto))
    if (significant !== analysis.result(index).significant) changes[significant ? 'gained' : 'lost']++;
  return changes.gained + changes.lost > 0 ? analysis.withAutoChanges(changes) : analysis;
}
