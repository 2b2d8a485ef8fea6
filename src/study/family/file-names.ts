/** The names of files, with as much of their folders as tells them apart. */
export function distinctNames(files: readonly string[]): string[] {
  for (let depth = 1; ; depth++) {
    const names = files.map((file) => file.split(/[\\/]/).slice(-depth).join('/'));
    if (new Set(names).size === names.length) return names;
  }
}
