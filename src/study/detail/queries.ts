export const detailQueries = {};
