/** Version 2 of the stored data gives each collection and upload its list of formats. The SQL suits both databases. */

const FIRST = "txt md org rst vtt csv ipynb html eml epub pdf docx pptx xlsx";
const ALL = `${FIRST} emlx mbox msg enex canvas conversations.json odt rtf doc xls adoc tex xml go attachments pictures`;

/** The values are JSON objects without spaces, in which a quotation mark inside a string is always escaped. */
export function listFormats(shelves: string): string {
  const field = (names: string): string => `,"formats":${JSON.stringify(names.split(" "))}`;
  return `
  UPDATE ${shelves} SET value = substr(value, 1, length(value) - 1) || '${field(FIRST)}}'
    WHERE kind = 'collections' AND value NOT LIKE '%,"allFormats":true%';
  UPDATE ${shelves} SET value = replace(replace(value, ',"allFormats":false', ''), ',"allFormats":true', '${field(ALL)}')
    WHERE kind = 'collections';
  UPDATE ${shelves} SET value = substr(value, 1, length(value) - length(',"withAttachments":true}')) || '${field(ALL)}}'
    WHERE kind = 'stored' AND value LIKE '%,"withAttachments":true}';`;
}
