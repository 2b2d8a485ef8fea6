/** The settings that can only be the same for all of a family's files. */
export const FAMILY_KEYS = ['adjust', 'trueNullShare', 'alpha', 'familySize'] as const;
