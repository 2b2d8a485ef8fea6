import type { Severity } from './entry';
import type { Finding, FindingCode } from './table';

export interface FindingGroup {
  readonly code: FindingCode;
  readonly severity: Severity;
  readonly examples: Finding[];
  count: number;
}

/** Findings by kind, warnings first, each with its first few. */
export function groupFindings(findings: Iterable<Finding>, examples: number): FindingGroup[] {
  const groups = new Map<string, FindingGroup>();
  for (const finding of findings) {
    const { code, severity } = finding;
    const group = groups.get(code + severity) ?? { code, severity, examples: [], count: 0 };
    groups.set(code + severity, group);
    if (group.count++ < examples) group.examples.push(finding);
  }
  return [...groups.values()].sort((a, b) => Number(b.severity === 'warning') - Number(a.severity === 'warning'));
}

/** The message, led by its place. A reader's complaint names the line itself. */
export function describeFinding({ code, message, test, file, span }: Finding): string {
  const line = span && code !== 'bad-test' ? `line ${span.line + 1}` : undefined;
  const place = [file, line, test].filter((part) => part !== undefined).join(', ');
  return place ? `${place}: ${message}` : message;
}
