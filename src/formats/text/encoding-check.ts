import { isAscii, isUtf8 } from 'node:buffer';

/** Bytes that Western text in Windows-1252 hardly has: long runs of high ones, unassigned ones, or a symbol inside a word. */
const UNLIKE_WINDOWS_1252 =
  /[\x80-\xFF]{3}|[\x81\x8D\x8F\x90\x9D\xFF]|[a-z][\x80-\x8F\x98\x9B\x9F\xA1-\xAC\xB3\xB9-\xBF][a-z]/i;

/** Looks for text that neither UTF-8 nor Windows-1252 reads well: another code page, or a stray byte in UTF-8. */
export class EncodingCheck {
  private hasUtf8 = false;
  private firstOther: number | undefined;
  private garbled: number | undefined;

  see(bytes: Buffer, line: number): void {
    if (this.garbled !== undefined || isAscii(bytes)) return;
    if (isUtf8(bytes)) this.hasUtf8 = true;
    else if (UNLIKE_WINDOWS_1252.test(bytes.toString('latin1'))) this.garbled = line;
    else this.firstOther ??= line;
  }

  warnings(file: string): string[] {
    const line = this.garbled ?? (this.hasUtf8 ? this.firstOther : undefined);
    if (line === undefined) return [];
    return [
      `${file}, line ${line + 1}: the text is not valid UTF-8, so names may be garbled. To mend them, save the file as UTF-8.`,
    ];
  }
}
