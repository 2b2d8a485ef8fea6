export { analyze } from './analyze';
export { analyzeFile } from './analyze-file';
export type { ArrayInput, FileOptions, FindingRecord, Numbers, Options, Result, TestRecord } from './types';
