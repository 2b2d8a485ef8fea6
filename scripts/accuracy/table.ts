export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`## ${title}\n\n${lines.join('\n')}\n`);
}

export function decades(value: number): string {
  return Number.isNaN(value) ? '' : value.toFixed(2).replace('Infinity', '∞');
}

export function percent(share: number): string {
  return Number.isNaN(share) ? '' : `${Math.round(100 * share)}%`;
}
