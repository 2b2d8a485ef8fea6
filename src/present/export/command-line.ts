import { isAbsolute, relative, sep } from 'node:path';
import { pathsOf } from '../../formats/dataset';
import type { StudyFacts } from '../../study/results/types';
import type { OptionValue } from '../../study/settings/declaration';
import { flagName, RERUN_OBSTACLES } from '../wording/study';

export type Shell = 'posix' | 'powershell';

function quote(word: string, shell: Shell): string {
  if (/^[\w./-][\w./:=+-]*$/.test(word)) return word;
  // PowerShell also ends a string at a typographic quote.
  return `'${shell === 'posix' ? word.replaceAll("'", "'\\''") : word.replace(/['‘’‚‛]/g, '$&$&')}'`;
}

function flagWords(key: string, value: OptionValue): string[] {
  const flag = flagName(key);
  if (typeof value === 'boolean') return [value ? `--${flag}` : `--no-${flag}`];
  return String(value).startsWith('-') ? [`--${flag}=${value}`] : [`--${flag}`, String(value)];
}

function pathFrom(folder: string | undefined, path: string): string {
  if (folder === undefined) return path;
  const short = relative(folder, path) || '.';
  return short.startsWith('-') && !isAbsolute(short) ? `.${sep}${short}` : short;
}

/** The command that gives this result again, run in `folder` or else anywhere. It finds re-fits in the study file by itself. */
export function commandLine({ rerun, settings }: StudyFacts, shell: Shell, folder?: string): string {
  const { files, companion, added, rawData, flags, obstacle } = rerun;
  // The editor computes bounds without being asked, and the command line does not.
  const options = Object.entries<OptionValue | undefined>({ ...flags, ...(settings.bounds ? { bounds: true } : {}) });
  const words = [
    'permlens',
    'analyze',
    ...files.map((file) => pathFrom(folder, file)),
    ...pathsOf(companion).flatMap((file) => [`--${companion?.role}`, pathFrom(folder, file)]),
    ...added.flatMap((file) => ['--add-null', pathFrom(folder, file)]),
    ...(rawData ? ['--data', pathFrom(folder, rawData.data)] : []),
    ...(rawData && rawData.labels !== rawData.data ? ['--labels', pathFrom(folder, rawData.labels)] : []),
    ...options.flatMap(([key, value]) => (value === undefined ? [] : flagWords(key, value))),
  ];
  const command = words.map((word) => quote(word, shell)).join(' ');
  return obstacle ? `${command} # This may not give the result that was shown: ${RERUN_OBSTACLES[obstacle]}` : command;
}
