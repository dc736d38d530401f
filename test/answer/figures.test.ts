import { expect, test } from "bun:test";
import { bearsOut, figuresOf } from "../../src/answer/claims/figures.ts";
import { seeded } from "../support/random.ts";

function isBorneOut(source: string, claim: string): boolean {
  const claimed = figuresOf(claim).filter(({ loose }) => !loose);
  expect([claim, claimed.length > 0]).toEqual([claim, true]);
  return claimed.every((each) => figuresOf(source).some((figure) => bearsOut(figure, each)));
}

test.each<[source: string, right: string[], wrong: string[]]>([
  ["20k", ["20,000", "20K", "20 thousand", "twenty thousand", "$20k"], ["90k", "21k", "20", "20M", "2k", "200,000"]],
  ["$42k", ["$42,000", "42,000 dollars", "USD 42k", "42k"], ["$75k", "$42", "€42k", "$42M", "42 km", "£42,000"]],
  ["$3M", ["$3 million", "$3m", "$3MM", "three million dollars", "$3,000,000"], ["$7M", "$3B", "$3", "$3k", "3 m²"]],
  ["$1.2bn", ["$1.2 billion", "$1,200 million"], ["$1.2tn", "$1.4bn", "$1.2m"]],
  ["5MB", ["5 MB", "5 megabytes", "5,000 KB", "5120 KB"], ["9MB", "5GB", "5kB", "5 Mbit", "5Mb", "5M"]],
  ["70 kg", ["11 stone"], ["70 stone"]],
  ["80 Mbps", ["10 MBps"], ["80 MBps"]],
  ["5m", ["5 million", "5 metres", "five minutes"], ["9m", "5", "5 km", "5 miles"]],
  ["$5,000", ["$5k", "five thousand dollars"], ["$5", "$5,400", "$50,000"]],
  ["$5", ["5 dollars", "US$5", "500 cents"], ["$5,000", "$5k", "¥5", "₹5", "5 CHF", "CHF 5", "5%"]],
  ["CAD 80", ["$80", "C$80", "$80 CAD"], ["USD 80", "US$80", "$80 AUD", "80 euros"]],
  ["¥3000", ["3,000 yen", "JPY3000"], ["¥8000", "$3000", "JPY8000", "₩3000"]],
  ["12 pounds", ["£12", "12 lb"], ["12 kg", "$12"]],
  ["1.200,50 €", ["€1200.5"], ["€1.2", "$1200.50"]],
  ["40 000 euros", ["€40k", "40k€", "EUR 40'000"], ["$40,000"]],
  ["₹5 lakh", ["500,000 rupees", "₹5,00,000"], ["₹5 crore"]],
  ["$3-5M", ["$3 million to $5 million"], ["$3", "€5M", "$4-5M"]],
  ["4 to 6 weeks", ["four weeks"], ["four days"]],
  ["$20 a month", ["$20/mo", "$20 monthly", "$20"], ["$20 per year", "$20/week", "$20 annually"]],
  ["50 mg", ["50mg", "0.05 g"], ["50 mcg", "50µg", "50 ml", "50 g", "50 IU", "51mg"]],
  ["180°C", ["180 degrees Celsius", "356°F", "180C", "180 degrees"], ["180°F", "180 °F", "200°C"]],
  ["-18 °C", ["minus 18°C", "0°F"], ["18°C"]],
  ["12V", ["12 volts"], ["24V", "12W", "12A", "12 kV"]],
  ["2.4GHz", ["2400 MHz"], ["5GHz", "2.4MHz"]],
  ["100 km/h", ["62 mph"], ["100 mph", "100 km"]],
  ["80 m²", ["80 sqm", "80m2"], ["80 sq ft", "90 m²"]],
  ["3x", ["3 times", "three times"], ["8x", "3%"]],
  ["2 tsp", ["two teaspoons"], ["2 tbsp", "2 cups"]],
  ["1 hour", ["60 minutes", "60min"], ["61 minutes", "1 day"]],
  ["30 minutes", ["half an hour"], ["30s", "30 ms", "half a day"]],
  ["3 years", ["36 months"], ["37 months"]],
  ["5 miles", ["8 km"], ["5 km"]],
  ["250", ["two hundred and fifty"], ["two hundred and sixty", "fifty"]],
  ["200,000", ["two hundred thousand", "0.2M"], ["two hundred", "two thousand"]],
  ["2.5M", ["two and a half million"], ["half a million"]],
  ["1,234,567", ["1.2 million"], ["1.3 million"]],
  ["76.3%", ["76 percent"], ["77%"]],
  ["half", ["50%"], ["50 kg", "50"]],
  ["$15 per month", ["15 a month"], ["15 graphs"]],
  ["15 graphs", ["fifteen"], ["$15", "15%"]],
  ["under $<0.4$ MB", ["0.4 MB"], ["0.5 MB"]],
  ["$1.4M", ["about $1M", "about $1.5M"], ["$1M", "$1.5M"]],
  ["1h 30min", ["1h30m", "90 minutes", "1.5 hours"], ["2h30m", "1 hour", "30 minutes"]],
  ["1½ cups", ["1.5 cups", "1 1/2 cups"], ["2½ cups", "1¼ cups", "1/2 cup", "2 cups"]],
  ["-5%", ["5%"], ["+5%"]],
  ["5 mg", ["5 mg a day"], ["5 mg/kg"]],
  ["COVID-19", [], ["19%", "$19"]],
  ["1.4", [], ["1"]],
  ["212 people", ["over 200 people"], ["under 200 people"]],
  ["190 people", [], ["over 200 people"]],
  ["Budget (€k): 20", ["€20k", "20,000 euros"], ["$20k", "€20M"]],
  ["Weight (kg): 20", ["20 kg", "44 lb"], ["20 lb"]],
  ["5 pm", ["17:00", "5:00", "at 5"], ["5 am", "$5"]],
  ["14:30", ["2:30 pm"], ["2:30 am"]],
  ["14-15th April", ["April 15"], ["April 16"]],
  ["3/9/2026", ["9 March"], []],
  ["2026-03-09", ["Monday"], ["9", "$2026"]],
  ["1914–18", ["1918"], []],
  ["in 1990", ["the 1990s"], ["the 1980s"]],
  ["v24", ["24.0.0"], ["24 GB"]],
])("%s bears out %j, and not %j", (source, right, wrong) => {
  expect([...right, ...wrong].filter((claim) => isBorneOut(source, claim))).toEqual(right);
});

test("an amount is borne out by itself, and by no other number, scale or unit", () => {
  const random = seeded(27);
  const scales = ["", "k", "M", " million", "bn", " thousand"];
  const worth = [1, 1e3, 1e6, 1e6, 1e9, 1e3];
  const units = ["$#", "€#", "# GBP", "CHF #", "¥#", "# kg", "# litres", "# kWh", "# hours", "# MB", "# km"];
  const draw = () => ({ number: 1 + random.int(99), scale: random.int(scales.length), unit: random.pick(units) });
  const spell = ({ number, scale, unit }: ReturnType<typeof draw>) => unit.split("#").join(number + scales[scale]!);
  for (let round = 0; round < 3000; round++) {
    const one = draw();
    const key = random.pick(["number", "scale", "unit"] as const);
    const other = { ...one, [key]: draw()[key] };
    const isSame = one.unit === other.unit && one.number * worth[one.scale]! === other.number * worth[other.scale]!;
    const [source, claim] = [`It was ${spell(one)} in all.`, `It came to ${spell(other)}.`];
    expect([source, claim, isBorneOut(source, claim)]).toEqual([source, claim, isSame]);
  }
});
