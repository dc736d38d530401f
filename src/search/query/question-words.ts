/**
 * Words that frame a question and say nothing of its subject. They count for little in a ranking, and a note need not
 * contain them to answer. Only queries are read with these lists, so they can grow without any index being analysed again.
 * All are written as `fold` leaves them.
 */
import type { Language } from "../../language/languages.ts";
import { runs, tokenize } from "../../language/tokenize.ts";

/** Pronouns, auxiliaries and question words, beyond the few that `text/languages.ts` tells a language by. */
const SMALL: Partial<Record<Language, string>> = {
  de: `alle allem allen aller alles also andere anderem anderen anderer anderes ausser beide beiden beim bin bist da dabei
    dafur damit dann darf davon dazu dein deine denen denn deren dessen dich dies diesem diesen dieses dir dort du etwa
    etwas euch gegen geben gewesen hast hatten hier ihm ihn ihnen ihrem ihren ihrer ihres ins jede jedem jeden jeder
    jedes kein keine konnen konnte konnten man mehr meinem meinen meiner mich mir muss mussen musste nachdem neben nur ob
    ohne schon sehr sei seinem seinen seiner seines seit so soll sollen sollte sollten uns unser unsere unter viel viele
    vielen wahrend ware wegen weil wem wen wenn weshalb wessen wieder wieso wieviel wieviele will wodurch wofur woher
    wohin wollte womit wonach woran worauf woraus worden worin woruber worum wovon wozu zwischen`,
  es: `ademas adonde algo algun alguna algunas algunos ante antes aparte aqui asi cada contra cuanta cuya cuyo debe deben
    desde despues durante e ellas ellos eran esa esas ese eso esos estaba estaban estan estar estas esto estos estoy haber
    habia habian hace hacer hacia hasta he hemos hizo les me mucha muchas mucho muchos muy ni nos nuestra nuestro otra
    otras otro otros podia podria porque puede pueden puedo sea segun seria si sido tambien tan te tenemos tener tengo
    tenia tenian tienen toda todas todo todos tras tu tuvo unas uno unos ya`,
  fr: `ai apres aussi autre autres avaient avais avait avant avez avoir avons ca cela celle celui cet ceux chez comme
    depuis doit dois donc dont elles entre es etaient etre eu faire faut fut laquelle lequel lesquelles lesquels leurs
    lors lui ma me meme moi nos notre on pendant peut peuvent peux puis sans selon sera si sous suis ta te ton tous tout
    toute toutes tres tu vers vos votre y`,
  it: `abbiamo ad ai alle allo altra altre altri altro aveva avere avevano ci cui dagli dai dalla dalle degli dello deve
    devo dopo durante ed erano essere fa fare fra fu furono io lei loro lui me mi mie miei molto ne negli nei nelle nello
    noi nostra nostro oltre posso possono puo qual quanta quante quanti quella quello questa queste questi se secondo
    senza sia siamo stata stato sua sue sui sulla suo suoi tra tutti tutto uno viene`,
  pt: `alem algum alguma antes apos ate cada depois desde deve devo durante elas eles entre eram essa esse estao estar
    estava este estou fazer fez ha havia isso isto ja lhe me meus minhas muito nem nossa nosso num numa outra outro pelas
    pelos pode podem porque posso quanta quantas quantos segundo sem ser seus sido sobre suas tambem temos tenho ter teve
    tinha voce`,
  nl: `al andere ben daar dan doen geen had hadden haar heb hem hier hoeveel hun je jij kan kunnen me meer mij moet moeten
    na nog onder ons onze over tijdens tussen u veel volgens waarmee waarvan waarvoor waren wel welk werden wij worden zal
    zich zij zo zou`,
  sv: `alla andra blev blir da dar dem denna deras detta eller enligt ha hade hans hennes in kunde manga mellan mig min
    mina mitt mot mycket nagon nagot nu sa sin sina sitt ska skulle under upp ut vara varit vart vid vilka vilket`,
  // The second line contains the endings that follow an apostrophe, as in "Ankara'daki".
  tr: `acaba ancak arasinda arasindaki ayni bana baska bazi benim bizim boyle bunlar bunu bunun degil diger disinda dolayi
    a dan daki deki den dir dur e i in la le nda ndan nde nden ni nin nu nun ta taki te teki tan ten u un ye yi yla yle yu
    eden edildi edilen edilir edilmistir etmek etmistir etti gore hangileri hangisiydi hem her herhangi hic iken kaci
    kacinci kactir kacti kimden kimdi kime kimi kimin kimler kimlerdir kimle midir miydi mudur neler nelerdi neredeydi
    nerededir nereden neresi neresidir nereye neydi neyden neyin neyle nicin niye olabilir olacak oldugunu olmak olmasi
    olmustur olur once onlar onu onun sey sirasinda uzere uzerinde uzerine var vardi vardir yok`,
  pl: `ale aby bo byc byl byla byli bylo byly czego czemu czym dlaczego gdy go ich ile jaka jakie jakiego jakiej jakim jako
    jego jej kim kogo komu ktora ktore ktorego ktorej ktorym lub ma maja mam mi mnie moj moja moze mozna nad pod przed
    przy skad ta tak te tego tej ten tym u we zostal zostala`,
  fi: `he kenen kuinka me milla millainen mina minka minun mista mitka mihin monta ne olen olivat ollut paljonko sen sita`,
  other: `более будет будут бывает быть вам вас весь все всего всех вы да даже должен должна должно
    должны другая другие другого другое другои других еи ему есть еще зачем им каких какими каком какому каково каковы кем
    кого кому которая которого которое которои котором которые которых кроме куда либо между меня мне много мог могла могли
    могут может можно мои моя мое над нам нас наш наша наши него нее нет ни них ним ныне об около оно откуда очень перед под
    помимо после почти про свое своего своеи свои своих себя скольких согласно среди такая такие таких такое такои там тем
    того тои только том тот ты уже через чего чему чтобы чья чье чьи эта эти этих этого этои этом этот эту является являются
    являлся
    จะ ซึ่ง ถูก มา ไป อยู่ อีก บ้าง แล้ว ไหร่ เท่า เท่าใด ที่ไหน ทําไม อย่าง ยัง หรือ ไหม นี้ นั้น โดย แต่ ก็ ถึง สามารถ ความ สิ่ง ตอน เพราะ`,
};

/** Words that ask for a kind of answer, such as a name, a number or a date, which a note gives without using them. */
const ASKING: Partial<Record<Language, string>> = {
  en: `name named names call called known term example percent percentage amount number approximately besides according
    refer referred happen happens happened`,
  de: `art arten anzahl begriff beispiel bezeichnet bezeichnung genannt heissen heisst hiess hiessen jahr lang lange laut
    lauten lautet lautete name namen nennt oft prozent prozentsatz ungefahr`,
  es: `ano aproximadamente cantidad clase conoce denomina ejemplo llama llamaba llaman llamo nombre numero porcentaje termino
    tiempo tipo tipos`,
  fr: `annee appelait appele appelee appelle appellent environ exemple genre nom nombre pourcentage sorte temps terme type`,
  it: `anno chiama chiamano chiamato chiamava circa esempio genere nome numero percentuale tempo termine tipo`,
  pt: `ano chama chamado chamava exemplo nome numero percentagem porcentagem tempo termo tipo`,
  nl: `aantal genoemd heet heette jaar lang naam ongeveer percentage soort term type voorbeeld`,
  sv: `antal exempel heter hette kallas lange namn namnet procent slags sorts typ ungefar`,
  tr: `ad adet adi adini adlandirilir adlandirilmistir denir isim ismi ornek ornegi sekilde sure tane terim tur turu verilen
    verilir yaklasik yil yilda yilinda yuzde yuzdesi zaman`,
  other: `вид вида виды время времени год года году долго звали зовут имеет имеют имя количество
    название называется называются называлась называлось назывался называют назовите образом пример примерно процент рода
    термин тип типа типы часто
    ชื่อ มีชื่อ เรียก ประเภท ชนิด แบบ ปี`,
};

/** The same in Chinese and Japanese, which have no spaces. */
const UNSPACED =
  /叫?什[么麼](?:时候|時候|名字|类型|類型|样|樣)?|[为為]什[么麼]|[为為]何|怎[么麼][样樣]?|怎[样樣]|如何|何[时時处處种種]|有?多少|多[久长長大]|哪一?[年个個些里裡儿种種位家类類项項]?|[谁誰吗嗎呢]|[请請][问問]|(?:です|ます|ました|でした)か|いつ|どこ|どうして|なぜ|どんな|どの(?:ように)?/g;

const sets: Partial<Record<Language, Set<string>>> = {};

function listed(word: string, language: Language): boolean {
  const key = word >= "\u0370" ? "other" : language;
  sets[key] ??= new Set(`${SMALL[key] ?? ""} ${ASKING[key] ?? ""}`.split(/\s+/));
  return sets[key].has(word);
}

/** Tells which words of this run frame a question. In a run without spaces, so does a pair that reaches into one. */
export function framingIn(run: string, language: Language): (folded: string) => boolean {
  if (!/[\u3040-\u9fff]/.test(run)) return (word) => listed(word, language);
  const rest = runs(run.replace(UNSPACED, " ")).flatMap((piece) => Object.values(tokenize(piece)).flat());
  return (word) => word >= "\u3040" && !rest.includes(word);
}
