export const noteSettings = {};
