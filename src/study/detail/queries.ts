import type { Analysis } from '../types';
import { fitChecks, marginCheck, thresholdChecks } from './checks';
import { compareMethods } from './compare';
import type { OpinionsWithPlots } from './opinion-types';
import { gatherOpinions } from './opinions';
import { previewTest } from './preview';
import { settingPatch, settingsForm } from './settings-form';
import { testDetail } from './test-detail';
import type { TestDetail, Unavailable } from './types';

function opinionsOn(analysis: Analysis, index: number): OpinionsWithPlots | Unavailable {
  const opinions = gatherOpinions(analysis, index);
  return 'unavailable' in opinions ? opinions : { ...opinions, checks: thresholdChecks(analysis, index) };
}

export const detailQueries = {
  /** Null while the test has not come in yet. */
  testDetail: (analysis: Analysis, index: number): TestDetail | null =>
    analysis.has(index) ? testDetail(analysis, index) : null,
  previewTest,
  fitChecks,
  thresholdChecks,
  marginCheck,
  compareMethods,
  opinionsOn,
  settingsForm,
  settingPatch,
};
