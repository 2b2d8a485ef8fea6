import type { Finding, FindingCode } from '../types';

export interface FindingGroup {
  readonly code: FindingCode;
  readonly severity: Finding['severity'];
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

/** The message, led by the line and the test unless it names them itself. */
export function describeFinding({ message, test, span }: Finding): string {
  const line = span && `line ${span.line + 1}`;
  const place = [line, test].filter((part) => part !== undefined && !message.includes(part)).join(', ');
  return place ? `${place}: ${message}` : message;
}
