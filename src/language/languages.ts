/** The languages that brain tells apart, each by its commonest words, written as `fold` leaves them. */

const STOP_WORDS = {
  en: `a about after again all also am an and any are as at be because been before being between both but by can could
    did do does doing during each for from had has have having he her here hers him his how i if in into is it its just
    me more most my no nor not of on once only or other our ours out over own same shall she should so some such than
    that the their theirs them then there these they this those through to too under until up us very was we were what
    when where which while who whom whose why will with would you your yours`,
  de: `aber als am an auch auf aus bei bis das dass dem den der des die diese dieser doch durch ein eine einem einen einer
    eines er es fur gab gibt habe haben hat hatte ich ihr ihre im in ist kann mein meine mit nach nicht noch oder sein
    seine sich sie sind uber um und vom von vor wann war waren warum was welche welchem welchen welcher welches wer
    werden wie wir wird wo wurde wurden zu zum zur`,
  es: `a al como con cual cuales cuando cuantas cuanto cuantos de del donde el ella en entre era es esta este fue fueron
    ha han hay la las le lo los mas mi mis no o para pero por que quien quienes se ser sin sobre son su sus tiene un una
    y yo`,
  fr: `a au aux avec ce ces cette combien comment dans de des du elle en est et etait ete il ils je la le les leur mais
    mes mon ne nous ont ou par pas plus pour pourquoi quand que quel quelle quelles quels qui quoi sa se ses son sont
    sur un une vous`,
  it: `a agli al alla anche che chi come con cosa da dal dei del della delle di dove e era gli ha hanno ho i il in la le
    lo ma mia mio nel nella non o per perche piu quale quali quando quanto questo si sono su sul un una`,
  pt: `a ao aos as com como da das de do dos e ela ele em era esta eu foi foram mais mas meu minha na nao nas no nos o
    onde os ou para pela pelo por qual quais quando quanto que quem sao se seu sua tem um uma`,
  nl: `aan als bij dat de deze die dit door een en er hebben heeft het hij hoe ik in is maar met mijn naar niet of om ook
    op te tot uit van voor waar waarom wanneer was wat we welke werd wie wordt ze zijn`,
  sv: `ar att av de den det du efter en ett fran for han har hon hur i inte jag kan med men nar och om pa sig som till
    vad var varfor vem vi vilken`,
  tr: `ama ben bir biz bu cok da daha de diye en gibi hangi hangisi hangisidir icin ile ise kac kadar ki kim kimdir mi mu
    nasil ne neden nedir nelerdir nerede neye neyi o olan olarak oldu oldugu sonra su tarafindan ve veya ya`,
  pl: `a ale co czy dla do gdzie i jak jaki jest kiedy kto ktory na nie o od oraz po przez sa sie to w z za ze`,
  fi: `ei etta han ja joka jos kanssa kuin kuka kun mika miksi milloin missa mita miten mutta myos oli olla on ovat se tai
    tama`,
  /** Text that is mostly not in Latin letters. */
  other: "",
};

/** Words of other scripts. They cannot be mistaken for English, so they need no language. */
const OTHER_STOP_WORDS = `а бы был была были было в во где для до его ее если есть же за и из или их к как какая какие
  каким какого какое какои каком каков какова какую когда которыи кто ли мы на не но о об он она они от по почему при с
  сколько со так то у чем что это я
  的 了 是 在 和 吗 呢 什 么 哪 谁 什么 哪个 哪些 多少 为什 怎么 如何 是什 是谁 哪里 何时
  です ます した から こと
  ที่ และ ของ ใน เป็น มี การ ได้ คือ อะไร ใด ใคร อย่างไร เมื่อ ไหน กี่ เท่าไร ว่า จาก กับ ให้
  في من على الى عن ما ماذا متى اين كيف هل هو هي التي الذي كان كم
  का के की में है हैं था थी थे को से और पर ने क्या कौन कब किस कितने
  και το η ο τα οι του της των να σε με για απο ειναι τι ποιος ποτε που πως`;

export type Language = keyof typeof STOP_WORDS;
export const LANGUAGES = Object.keys(STOP_WORDS) as Language[];

let languagesByWord: Map<string, Language[]> | undefined;

/** The languages in which this folded word is too common to search for. */
export function stopLanguages(word: string): Language[] {
  if (!languagesByWord) {
    languagesByWord = new Map(OTHER_STOP_WORDS.split(/\s+/).map((each) => [each, LANGUAGES]));
    for (const language of LANGUAGES) {
      for (const each of STOP_WORDS[language].match(/\S+/g) ?? []) {
        const known = languagesByWord.get(each);
        if (known) known.push(language);
        else languagesByWord.set(each, [language]);
      }
    }
  }
  return languagesByWord.get(word) ?? NONE;
}

const NONE: Language[] = [];
const tally = new Uint32Array(LANGUAGES.length);

/** The language with the most votes among `candidates`, and how many it has. The earlier one wins a tie. */
export function electLanguage(
  votes: Language[][],
  candidates: Language[] = LANGUAGES,
): { language: Language; votes: number } {
  tally.fill(0);
  for (const languages of votes) {
    if (languages === LANGUAGES) continue;
    for (let at = 0; at < languages.length; at++) tally[LANGUAGES.indexOf(languages[at]!)]!++;
  }
  let best = { language: candidates[0] ?? "en", votes: 0 };
  for (const language of candidates) {
    const count = tally[LANGUAGES.indexOf(language)]!;
    if (count > best.votes) best = { language, votes: count };
  }
  return best;
}
