/** Random access to bytes, so that no reader has to hold a whole file. */
export interface ByteSource {
  /** The file's name, for messages. */
  readonly name: string;
  readonly size: number;
  /** Where another thread can open the same bytes with `FileSet.open`. Absent for bytes that live in memory only. */
  readonly path?: string;
  /** Fills `target` from `position` on and returns the count, which falls short only at the end of the source. */
  read(position: number, target: Uint8Array): number;
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read(position, target) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
  };
}

/** A copy of up to `length` bytes, aligned for any typed-array view. */
export function readBytes(source: ByteSource, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - position)));
  source.read(position, bytes);
  return bytes;
}

/** Whether the bytes start with a signature, given as one character a byte. */
export const startsWith = (head: Uint8Array, signature: string): boolean =>
  [...signature].every((character, index) => head[index] === character.charCodeAt(0));
