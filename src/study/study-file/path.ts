export const STUDY_FILE_SUFFIX = '.permlens.json';
export const FAMILY_FILE_SUFFIX = '.permlens-family.json';

export const CHOICE_FILES = `**/*{${STUDY_FILE_SUFFIX},${FAMILY_FILE_SUFFIX}}`;

/** It lists result files that are adjusted together, and is opened like one. */
export const isFamilyFile = (file: string): boolean => file.toLowerCase().endsWith(FAMILY_FILE_SUFFIX);

/** A family file keeps its own settings. */
export const studyFilePath = (resultFile: string): string =>
  isFamilyFile(resultFile) ? resultFile : resultFile + STUDY_FILE_SUFFIX;
export const isStudyFile = (file: string): boolean => file.toLowerCase().endsWith(STUDY_FILE_SUFFIX);
export const resultFileOf = (studyFile: string): string =>
  isFamilyFile(studyFile) ? studyFile : studyFile.slice(0, -STUDY_FILE_SUFFIX.length);
/** Either kind, which are read from disk only and never overwritten by an export. */
export const keepsChoices = (file: string): boolean => isStudyFile(file) || isFamilyFile(file);
