export const STUDY_FILE_SUFFIX = '.permlens.json';

export const studyFilePath = (resultFile: string): string => resultFile + STUDY_FILE_SUFFIX;

export const isStudyFile = (file: string): boolean => file.toLowerCase().endsWith(STUDY_FILE_SUFFIX);

export const resultFileOf = (studyFile: string): string => studyFile.slice(0, -STUDY_FILE_SUFFIX.length);
