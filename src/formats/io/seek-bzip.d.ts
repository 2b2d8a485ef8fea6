declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(target: Uint8Array, offset: number, length: number): number;
    eof(): boolean;
  }
  const bzip: { decode(input: Input, output: { writeByte(byte: number): void }, multistream: boolean): void };
  export default bzip;
}
