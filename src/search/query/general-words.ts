/**
 * Words that say what to do with the notes, not what they are about: "summarise", "focus", "recent". A note need not
 * hold them to answer, and a question made of nothing else is about the notes as a whole.
 */
import { stem } from "../../text/stem.ts";

const WORDS = `summarise summarize summary overview recap review digest brief outline explain describe tell show give list
  find remind remember recall help suggest recommend advise advice compare analyse analyze reflect draft write make create
  please know think thought say mention note notes journal vault document entry collection everything anything something
  thing stuff topic theme subject pattern trend connection link insight takeaway lesson learn highlight gist point idea
  focus priority prioritise prioritize attention important matter main key big biggest top major overall general common
  recurring recent recently lately latest current currently now far next new old last first week month year day today time
  open outstanding pending unresolved unfinished left remain todo task action item step follow plan goal progress status
  update state stand happen going done work busy need want try keep start stop get look come catch spend put
  risk concern worry problem issue blocker gap blind spot miss forget overlook neglect ignore wrong contradict conflict
  disagree inconsistent assumption question decision decide choice option change improve better best good bad well worth
  interest interesting care like enjoy feel mind life myself personal kind sort type person people often many much really
  still yet ever might may must else shorter longer simpler detail elaborate example continue written
  deadline due upcoming ahead soon tonight weekend responsible owner trade off tradeoff accept weak strong strength weakness
  spot surprise random bring across based free plenty teammate someone anyone everyone useful relevant favourite favorite
  achieve accomplish win struggle challenge habit routine mood grateful proud regret mistake urgent behind long two three five few
  ozetle ozet odaklan oncelik notlarim notlar onemli yapmaliyim yaptim zusammenfassen zusammenfassung fasse zusammen notizen
  gemacht resume resumen resumir notas hice riassumi riassunto fatto resumo fiz fait passiert geschehen getan hoch paso ocurrio passe successo accaduto
  aconteceu que`;

const TURKISH = /^(?:ozet|odakl|oncelik|notlar|yapma|yapt)/;
let stems: Set<string> | undefined;

export function isGeneral(folded: string): boolean {
  stems ??= new Set(WORDS.split(/\s+/).map((word) => stem(word, "en")));
  return stems.has(stem(folded, "en")) || TURKISH.test(folded);
}
