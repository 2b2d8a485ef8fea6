import type { StudySummary } from '../../present/summary/summary';
import { likelyData, type LikelyFile, likelySheets } from '../../study/workspace/likely-raw-data';
import { allow } from '../session/access';
import type { Services } from '../types';
import { browseItem, dataFilesBeside, fileItem, fileItems, type PickerItem, pickFrom } from './file-picker';

async function pickFile(
  beside: string,
  files: readonly LikelyFile[],
  options: { readonly title: string; readonly placeHolder: string },
  last: readonly PickerItem[] = [],
): Promise<string | undefined> {
  const items = fileItems(files.map(({ file }) => file)).map((item, at) => ({
    ...item,
    description: at === 0 && files[0].fits ? 'likely' : undefined,
  }));
  return (await pickFrom([...items, ...last, browseItem(beside, { title: options.title })], options))?.[0];
}

/** Asks for the data and the sample sheet, with the folder's likeliest file first. */
export async function pickRawData(
  { context }: Services,
  { path, companion }: StudySummary,
): Promise<StudySummary['rawData']> {
  const files = (await dataFilesBeside(path)).filter((file) => file !== path && file !== companion?.path);
  const data = await pickFile(path, await likelyData(path, files), {
    title: 'Compute from raw data (1/2): the data',
    placeHolder: 'Values or counts of each feature in each sample, or distances between the samples',
  });
  if (!data) return undefined;
  const sheets = await likelySheets(
    path,
    data,
    files.filter((file) => file !== data),
  );
  const same = fileItem(data, 'None: the data file holds the labels too');
  const labels = await pickFile(
    path,
    sheets,
    {
      title: 'Compute from raw data (2/2): the sample sheet',
      placeHolder: 'Each sample’s name, labels and covariates, or for Mantel and Moran a second matrix',
    },
    [same],
  );
  if (!labels) return undefined;
  await allow(context.workspaceState, [data, labels]);
  return { data, labels };
}
