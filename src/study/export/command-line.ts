import { isAbsolute, relative, sep } from 'node:path';
import { flagName } from '../describe';
import type { OptionValue, StudySummary } from '../types';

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
  const short = relative(folder, path);
  return short.startsWith('-') && !isAbsolute(short) ? `.${sep}${short}` : short;
}

/** The command that gives this result again, run in `folder` or else anywhere. It finds re-fits in the study file by itself. */
export function commandLine(summary: StudySummary, shell: Shell, folder?: string): string {
  const { path, companion, chosen, settings } = summary;
  // The editor computes bounds without being asked, and the command line does not.
  const options = Object.entries<OptionValue | undefined>({ ...chosen, ...(settings.bounds ? { bounds: true } : {}) });
  return [
    'permlens',
    'analyze',
    pathFrom(folder, path),
    ...(companion ? [`--${companion.role}`, pathFrom(folder, companion.path)] : []),
    ...options.flatMap(([key, value]) => (value === undefined ? [] : flagWords(key, value))),
  ]
    .map((word) => quote(word, shell))
    .join(' ');
}
