import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { showNumber } from "../../src/formats/office/number-format.ts";
import { DOCUMENTS, read } from "../indexing/support.ts";
import { type Drawn, type Extras, pdf, SCAN } from "./builders.ts";

test.each(["xlsx", "xls", "ods", "fods"])("a sheet reads the same as .%s", async (extension) => {
  const { text } = await read(`a.${extension}`, readFileSync(`${DOCUMENTS}/stock.${extension}`));
  expect(text.split("\n").slice(2)).toEqual([
    "Shelf; Code; Weight",
    "Shelf: Top; Code: 00042; Weight: 2.5 kg",
    "Shelf: Top; Code: 00007; Weight: 3.0 kg",
    "Van; Seats; Doors",
    "Van: ~~Red~~ Blue; Seats: 3; Doors: 5",
    "",
    expect.stringMatching(/^Comment on .*3\.0 kg\)?: Weighed wet$/),
  ]);
});

test.each([
  ["1980.5", "[$€-407] #,##0.00", "€ 1,980.50"],
  ["-12", "#,##0_);(#,##0)", "(12)"],
  ["1500000", '0.0,,"M"', "1.5M"],
  ["45356.5", "m/d/yy h:mm", "2024-03-05 12:00"],
  ["45356", "mmm yyyy", "Mar 2024"],
  ["1.5", "[h]:mm", "36:00"],
  ["12345678901234567", "General", "12345678901234567"],
])("%s in the format %s", (stored, code, shown) => expect(showNumber(stored, code)).toBe(shown));

// Rows are parted by a slash. Each case gives the last row that has text.
test.each([
  ["a second table", "Cat,Age/Tom,3//Car,Seats/Van,9", "Car: Van; Seats: 9"],
  ["a second table at once", "Cat,Age,Kg/Tom,3,4/Kit,1,2/Car,Seats,Doors/Van,9,5", "Car: Van; Seats: 9; Doors: 5"],
  ["years over a second table", "Cat,Age,Kg/Tom,3,4//Land,2022,2023/Peru,9,5", "Land: Peru; 2022: 9; 2023: 5"],
  ["an empty row within", "Cat,Age,Kg/Tom,3,4//Kit,1,2/Bo,5,6", "Cat: Bo; Age: 5; Kg: 6"],
  ["words where figures were", "Cat,Age,Kg/Tom,3,4/Kit,n.a.,unknown/Bo,5,6", "Cat: Bo; Age: 5; Kg: 6"],
  ["a remark under a table", "Cat,Age,Kg/Tom,3,4//Vet's fee,40", "Vet's fee: 40"],
  ["words after an empty row", "Cat,Vet,Town/Tom,Ann,Ely//Car,Make,Hue/Van,Ford,Red", "Van; Ford; Red"],
  ["tables side by side", "Cat,Age,,Car,Seats/Tom,3,,Van,9/Kit,1", "Cat: Kit; Age: 1"],
  ["a column left empty", "Land,Zone,,Q1,Q2/Peru,West,,1,2", "Land: Peru; Zone: West; Q1: 1; Q2: 2"],
  [
    "groups over the names",
    ",2023,,2024,/Land,In,Out,In,Out/Peru,1,2,3,4",
    "Land: Peru; 2023 In: 1; 2023 Out: 2; 2024 In: 3; 2024 Out: 4",
  ],
  ["units under the names", "Cat,Weight,Length/,kg,cm/Tom,4,50", "Cat: Tom; Weight kg: 4; Length cm: 50"],
  [
    "facts over the table",
    "Account,1234/Cat,Age,Kg,Vet,Fee/Tom,3,4,Ann,9",
    "Cat: Tom; Age: 3; Kg: 4; Vet: Ann; Fee: 9",
  ],
  ["labels and values", "Owner,Ann Lee/Rooms,4/Built,1931", "Built: 1931"],
  ["labels and mixed values", "Colour,Blue/Seats,4/Fuel,Diesel", "Fuel: Diesel"],
  ["labels, values and a remark", "Owner,Ann Lee/Rooms,4,two small/Rent,900", "Rent; 900"],
  ["two lists of labels", "Owner,Ann,Agent,Bo/Rooms,4,Rent,900/Town,Ely,Term,6 months", "Town; Ely; Term; 6 months"],
  ["sums that look like years", "Item,Cost/Rent,1950/Food,200", "Item: Food; Cost: 200"],
  ["no names", "Tom,Ely,1985/Kit,York,1890", "Kit; York; 1890"],
  ["no names, and dates", "2024-01-05,Rent,due/2024-02-05,Gas,paid", "2024-02-05; Gas; paid"],
  ["zeros kept by a formula", 'Cat,Code,Kg/Tom,"=""007""",4', "Cat: Tom; Code: 007; Kg: 4"],
])("CSV with %s", async (_name, rows, last) => {
  expect((await read("a.csv", rows.replaceAll("/", "\n"))).text.split("\n").at(-1)).toBe(last);
});

test("a long table names the columns in each row", async () => {
  const rows = Array.from({ length: 200 }, (_, at) => `<tr><td>Item ${at}<td>${at}`);
  const { passages } = await read("a.html", `<table><tr><th>What<th>Count${rows.join("")}</table>`);
  expect(passages.at(-1).text).toEndWith("What: Item 199; Count: 199");
});

describe("PDF", () => {
  const textOf = async (pages: Drawn[][], ...extras: Extras[]) =>
    (await read("a.pdf", pdf(pages, undefined, extras))).text;
  const table = (rows: string[][]): Drawn[] =>
    rows.flatMap((cells, row) =>
      cells.flatMap((text, at): Drawn[] => (text ? [[text, 72 + 130 * at, 200 + 14 * row]] : [])),
    );
  const [names, ...rows] = [
    ["Day", "What", "Out", "In"],
    ["Mon", "Bread", "2.50", ""],
    ["Tue", "Wages", "", "90.00"],
  ];

  test("values stay under their column, in whatever order they were drawn", async () => {
    const want = "| Day | What | Out | In |\n|---|---|---|---|\n| Mon | Bread | 2.50 |  |\n| Tue | Wages |  | 90.00 |";
    expect(await textOf([table([names, ...rows])])).toBe(want);
    expect(await textOf([table([names, ...rows]).reverse()])).toBe(want);
  });

  test("a cell of two lines is one text, and a table goes on over the page", async () => {
    const text = await textOf([
      table([names, rows[0], ["", "and butter"], rows[1]]),
      table([
        ["Wed", "Gift", "", "5.00"],
        ["Thu", "Tip", "", "1.00"],
      ]),
    ]);
    expect(text).toContain("| Mon | Bread and butter | 2.50 |  |");
    expect(text).toEndWith("Day: Thu; What: Tip; In: 1.00");
  });

  test("a table right under another does not take its names", async () => {
    const below: Drawn[] = [
      ["Account", 72, 252],
      ["4471", 290, 252],
      ["Branch", 72, 266],
      ["Ely", 290, 266],
    ];
    expect(await textOf([[...table([names, ...rows]), ...below]])).toEndWith("|\n\nAccount: 4471\nBranch: Ely");
  });

  test("a sidebar does not cut the sentences beside it", async () => {
    const lines = ["She kept the books of all the boats in the", "harbour for six years."];
    const side: Drawn[] = [
      ["Skills", 72, 200],
      ["Welding", 72, 212],
    ];
    expect(await textOf([[...side, ...lines.map((line, at): Drawn => [line, 200, 200 + 12 * at])]])).toEndWith(
      lines.join(" "),
    );
  });

  test("a tall cell belongs to the row that is centred beside it", async () => {
    const tall = ["Rye bread", "and some", "butter"].map((text, at): Drawn => [text, 202, 214 + 12 * at]);
    const text = await textOf([[...table([names]), ["Mon", 72, 226], ...tall, ["2.50", 332, 226]]]);
    expect(text).toEndWith("|---|\n| Mon | Rye bread and some butter | 2.50 |  |");
  });

  test("a word that was drawn last stands where it is seen", async () => {
    expect(
      await textOf([
        [
          ["Pay", 72, 200],
          ["days", 108, 200],
          ["30", 93, 200],
        ],
      ]),
    ).toBe("Pay 30 days");
  });

  test("overprinted text is read once, by line or by letter", async () => {
    expect(
      await textOf([
        [
          ["Bold words", 72, 200],
          ["Bold words", 72.4, 200.3],
        ],
      ]),
    ).toBe("Bold words");
    const letters = [..."8800"].flatMap((digit, at): Drawn[] =>
      [0, 0.3].map((shift) => [digit, 72 + 5.56 * at + shift, 200]),
    );
    expect(await textOf([letters])).toBe("8800");
  });

  test("unrelated columns are not interleaved", async () => {
    const side = (name: string, x: number, step: number): Drawn[] =>
      [0, 1, 2, 3, 4, 5, 6].map((at) => [
        at % 3 ? name : `${name} has a question that is long enough here`,
        x,
        200 + step * at,
      ]);
    const text = await textOf([[...side("left", 40, 13), ...side("right", 340, 17)]]);
    expect(text.lastIndexOf("left")).toBeLessThan(text.indexOf("right"));
  });

  test("a form has its values, and a page its comments and struck words", async () => {
    const annotations = [
      "/Subtype/Widget/FT/Tx/T(a)/V(Ely)/Rect[120 588 220 602]",
      "/Subtype/StrikeOut/Rect[71 488 84 502]/QuadPoints[71 502 84 502 71 488 84 488]/Contents(Too long)/T(Ann)",
    ];
    const text = await textOf(
      [
        [
          ["Town:", 72, 200],
          ["90 days", 72, 300],
        ],
      ],
      { annotations },
    );
    expect(text).toMatch(/^Town: Ely\n+~~90~~ days\n\nComment by Ann on "90": Too long$/);
  });

  test("the letters of an Arabic ligature keep their order", async () => {
    const cmap =
      "1 begincodespacerange <00> <ff> endcodespacerange 3 beginbfchar <61> <0645> <62> <06440627> <63> <0633> endbfchar";
    const font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 7 0 R>>";
    // The second page's content, object 7, serves as the font's map of characters.
    const file = pdf([[["abc", 72, 200]], []], font, [{}, { draw: cmap }]);
    expect((await read("a.pdf", file)).text).toBe("سلام");
  });

  test("pages that are pictures are named, stamped or not, and blank ones are not", async () => {
    const pages: Drawn[][] = [[["Letter", 72, 200]], [], [["Scanned with an app", 72, 770]], [], []];
    const { unread } = await read("a.pdf", pdf(pages, undefined, [{}, SCAN, SCAN, {}, SCAN]));
    expect(unread).toBe("has pictures and no text on pages 2-3, 5; add it with --ocr");
  });
});
