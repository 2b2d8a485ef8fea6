const NON_FINITE = '$number';

/** JSON that keeps NaN and ±Infinity. VS Code's own messaging turns them into null, which would make ln 0 look like ln 1. */
export const encode = (value: unknown): string =>
  JSON.stringify(value, (_key, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? { [NON_FINITE]: String(item) } : item,
  );

export const decode = (text: string): unknown =>
  JSON.parse(text, (_key, item: unknown) =>
    typeof item === 'object' && item !== null && NON_FINITE in item ? Number(item[NON_FINITE]) : item,
  );
