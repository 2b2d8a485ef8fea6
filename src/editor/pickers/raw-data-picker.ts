import type { StudySummary } from '../../present/summary/summary';
import { allow } from '../session/access';
import type { Services } from '../types';
import { browseItem, dataFilesBeside, fileItems, pickFrom } from './file-picker';

const LIKELY_SHEET = /sample|label|meta|pheno|design|group|coldata/i;
const LIKELY_DATA = /data|count|expr|matrix|abundance|otu|asv/i;
async function pickFile(
  { path, companion }: StudySummary,
  title: string,
  placeHolder: string,
  likely: RegExp,
): Promise<string | undefined> {
  const files = (await dataFilesBeside(path, likely)).filter((file) => file !== path && file !== companion?.path);
  return (await pickFrom([...fileItems(files), browseItem(path, { title })], { title, placeHolder }))?.[0];
}

export async function pickRawData({ context }: Services, summary: StudySummary): Promise<StudySummary['rawData']> {
  const data = await pickFile(
    summary,
    'Compute from raw data (1/2): the data',
    'Features × samples, either way round, as they were tested',
    LIKELY_DATA,
  );
  const labels =
    data &&
    (await pickFile(
      summary,
      'Compute from raw data (2/2): the sample sheet',
      'Each row is one sample, with its name and its label',
      LIKELY_SHEET,
    ));
  if (!data || !labels) return undefined;
  await allow(context.workspaceState, [data, labels]);
  return { data, labels };
}
