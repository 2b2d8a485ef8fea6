const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the folder is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EISDIR: 'it is a folder',
  EBUSY: 'another program is using it',
  ELOCKED: 'another window is saving it',
};

export const errorCode = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;

/** The cause of a failed file operation in plain words, to follow a colon. */
export const describeSystemError = (error: unknown): string =>
  CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
