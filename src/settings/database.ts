export const databaseSettings = {};
