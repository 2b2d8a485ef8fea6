import type { RawDataPaths } from '../../formats/dataset';
import { InputError } from '../../formats/errors';
import { OPTIONS } from '../settings/options';
import type { StudyDocument } from '../study-file/document';
import type { StudyEdit } from '../study-file/edit';
import { toStoredPath } from '../study-file/stored-paths';

export type RawDataChange =
  /** Without `paths`, the files that are attached already. Without `tests`, the whole file. */
  | { readonly kind: 'compute'; readonly paths?: RawDataPaths; readonly tests?: readonly string[] }
  | { readonly kind: 'detach-raw-data' };

const ANSWERS = OPTIONS.filter(({ answersFor }) => answersFor === 'rawData').map(({ key }) => key);

export function rawDataEdit(
  change: RawDataChange,
  resultFile: string,
  { rawData, settings = {} }: StudyDocument,
): StudyEdit {
  const removing = (keys: readonly string[]): [string, null][] =>
    keys.filter((key) => Object.hasOwn(settings, key)).map((key) => [key, null]);
  if (change.kind === 'detach-raw-data')
    return { rawData: null, settings: removing([...ANSWERS, ...(settings.method === 'computed' ? ['method'] : [])]) };
  const { paths, tests } = change;
  const files = paths
    ? { data: toStoredPath(resultFile, paths.data), labels: toStoredPath(resultFile, paths.labels) }
    : rawData;
  if (!files) throw new InputError('No raw data are attached.');
  const isOther = rawData !== undefined && (files.data !== rawData.data || files.labels !== rawData.labels);
  return {
    rawData: { ...rawData, ...files, tests: tests && [...new Set([...(rawData?.tests ?? []), ...tests])] },
    settings: [
      ...removing(isOther ? ANSWERS : []),
      ...(tests || settings.method === 'auto' ? [] : [['method', 'computed'] as const]),
    ],
  };
}
