/** Whether the bytes start with a signature, given as one character a byte. */
export const startsWith = (head: Uint8Array, signature: string): boolean =>
  [...signature].every((character, index) => head[index] === character.charCodeAt(0));
