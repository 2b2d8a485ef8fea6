/** VS Code turns `[a](b)` into a link in messages and `$(a)` into an icon in labels. A zero-width space keeps both as text. */
export const plain = (text: string): string => text.replace(/([\]$])\(/g, '$1\u200b(').replace(/[\r\n]+/g, ' ');

export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
