import path from 'node:path';

/** How many folders, from the start, all these lists share. */
function sharedLength(lists: readonly (readonly string[])[]): number {
  const differing = lists[0].findIndex((folder, at) => lists.some((other) => other[at] !== folder));
  return differing < 0 ? lists[0].length : differing;
}

/** Each file's name, after those of its folders that tell it from its namesakes: `run1/…/stats.csv`. */
export function fileLabels(files: readonly string[]): Map<string, string> {
  const labels = new Map<string, string>();
  for (const name of new Set(files.map((file) => path.basename(file)))) {
    const namesakes = files.filter((file) => path.basename(file) === name);
    const folders = namesakes.map((file) => path.dirname(file).split(path.sep));
    const start = sharedLength(folders);
    const own = folders.map((list) => list.slice(start));
    const shortest = Math.min(...own.map(({ length }) => length));
    const end = Math.max(0, Math.min(shortest - 1, sharedLength(own.map((list) => list.toReversed()))));
    namesakes.forEach((file, at) =>
      labels.set(file, [...own[at].slice(0, own[at].length - end), ...(end > 0 ? ['…'] : []), name].join('/')),
    );
  }
  return labels;
}
