/** Turkish. */
import type { LanguageData } from "../language-data.ts";

export const tr: LanguageData = {
  tellingLetters: /[ğışİ]/,
  stemmer: 5,
  stopWords: `ama ben bir biz bu cok da daha de diye en gibi hangi hangisi hangisidir icin ile ise kac kadar ki
    kim kimdir mi mu nasil ne neden nedir nelerdir nerede neye neyi o olan olarak oldu oldugu sonra su
    tarafindan ve veya ya`,
  questions: {
    figure: "ne zaman\\w*|kac\\w*|ne kadar\\w*|hangi (?:yil|tarih|gun|surum)\\w*",
    fact: "kim(?:di|dir|e|i|in|den|le)?|nere\\w+|hangi\\w*|nedir|neydi",
    // With the endings that follow an apostrophe, as in "Ankara'daki".
    small: `acaba ancak arasinda arasindaki ayni bana baska bazi benim bizim boyle bunlar bunu bunun degil diger
      disinda dolayi a dan daki deki den dir dur e i in la le nda ndan nde nden ni nin nu nun ta taki te
      teki tan ten u un ye yi yla yle yu eden edildi edilen edilir edilmistir etmek etmistir etti gore
      hangileri hangisiydi hem her herhangi hic iken kaci kacinci kactir kacti kimden kimdi kime kimi
      kimin kimler kimlerdir kimle midir miydi mudur neler nelerdi neredeydi nerededir nereden neresi
      neresidir nereye neydi neyden neyin neyle nicin niye olabilir olacak oldugunu olmak olmasi olmustur
      olur once onlar onu onun sey sirasinda uzere uzerinde uzerine var vardi vardir yok`,
    asking: `ad adet adi adini adlandirilir adlandirilmistir denir isim ismi ornek ornegi sekilde sure tane terim
      tur turu verilen verilir yaklasik yil yilda yilinda yuzde yuzdesi zaman`,
    overview: "ozetle ozet notlarim",
    request: "lutfen anlat goster",
  },
  abbreviations: "Av Doç",
  cues: {
    count:
      "(?:toplam )?kac(?: (?:kere|kez|defa|sefer|tane|adet))?|ne (?:siklikla|siklikta|kadar sik)|sayisi(?:ni)?|say(?:ar misin|sana)?|toplam",
    list: "liste(?:le\\w*|si(?:ni)?)?|sirala(?:r|sana)?|dok(?:umu|sene)?|tum(?:u|unu)?|butun|hepsi(?:ni)?|her sey\\w*",
    which: "hangi(?:leri|si)?(?:ni|ydi|dir)?|kim(?:ler)?(?:di|dir|i|e|inle|le)?|neler(?:di|dir|i)?",
    when: "ne zaman(?:di|dir)?|hangi (?:tarihte|gun|ay|yil)|kac yilinda",
    first:
      "ilk(?! yardim)(?: (?:kez|defa|olarak|sefer))?|en eski|ne zamandan beri|basla(?:di[mk]?|mis\\w*)|tanis(?:ti[mk]|mis\\w*)",
    last: "en son|son (?:kez|defa|olarak|sefer)|gecen sefer|en yeni|sonuncu\\w*|son(?! (?:durum|zaman|odeme|tarih|\\d|iki|uc|bir))|ne kadar oldu",
    outcome:
      "(?:en )?sonunda|sonuc(?:ta|u|landi)|karar (?:ver|kil|alin)\\w+|kararlastir\\w+|ne durumda|(?:son|guncel) durum\\w*|hala|halen|su an(?:da)?|cozuldu|duzeldi|halloldu|kabul edildi|nihai",
    history:
      "zaman(?:la| icinde)|(?:yillar|aylar) icinde|nasil (?:degis|gelis|evril|ilerle|seyret)\\w+|bastan sona|kronoloji\\w*|zaman cizelgesi\\w*|gecmisini|tarihcesi\\w*|hikayesi(?:ni)?|seyri(?:ni)?|gelisimi(?:ni)?|hangi asamalardan gecti|haline nasil geldi",
    recap:
      "ne(?:ler)? (?:oldu|olmus|yap(?:ti[mk]|mis\\w*)|yasandi|kacirdim)|ozet(?:le\\w*|i(?:ni)?)?|one cikan\\w*|genel (?:bakis|degerlendirme)\\w*|nasil(?: gecti|di)|aklimda ne(?:ler)? var\\w*|son zamanlarda|tekrar eden temalar",
    mention:
      "bahse[dt]\\w+|soz e[dt]\\w+|konus(?:tu[km]|ul\\w+|mus\\w*)|gundeme gel\\w+|ortaya cik\\w+|yaz(?:di[mk]|mis\\w*)|deginil\\w+|geciyor|hakkinda(?:ki)?",
    records: "not(?:lar\\w*|um\\w*|u|ta)?|kayit(?:lar\\w*)?|gunlu(?:kte|gum\\w*)|toplanti\\w*|madde|gun|kere|kez|defa",
    smallTalk:
      "merhaba|selam(?:lar)?|gunaydin|iyi (?:gunler|aksamlar|geceler)|(?:cok )?tesekkur(?:ler| ederim)|sag ?ol(?:un)?|eyvallah|eline saglik|tamam(?:dir)?|anladim|gorusuruz|hosca ?kal|bos ?ver|naber|nasilsin",
    reformat:
      "daha (?:kisa|basit|sade|resmi)|kisa(?:lt\\w*|ca)|tablo (?:yap\\w*|olarak|halinde)|madde madde|maddeler halinde|tek cumle\\w*|(?:ingilizce|turkce) ?ye cevir\\w*|yeniden yaz\\w*|cok uzun|gore diz",
    refers:
      "[bs]un(?:u|un|a|da|dan|lar\\w*)|on(?:u|un|a|da|dan|lar\\w*)|o|ora(?:ya|da|dan|si)|ikincisi\\w*|digeri\\w*|aynisi\\w*",
    connects: "^(?:peki(?: ya)?|o zaman|bir de|ayrica|baska|sonra|hayir|ama|ya|ve)",
    undone: "kalan|kaldi",
    done: "biten|tamamlanan",
    wishes: "okunacak\\w*|izlenecek\\w*",
    unreal: "\\w+m[ae]di[mk]|istiyorum|lazim|gerek|belki",
    choice: "karar\\w*|anlastik|secti[mk]",
    settles:
      "karar (?:ver(?:dik|dim|ildi)|alindi|kildi[mk])|kararlastirildi|onaylandi|kabul edildi|reddedildi|iptal (?:edildi|etti[mk]|oldu)|vazgecti[mk]|anlastik|secti[mk]|imzala(?:ndi|di[mk])",
    completes: "tamamlandi|cozuldu|duzeldi|halloldu",
    reverses:
      "vazgec(?:ti[mk]?|ildi)|iptal (?:edildi|etti[mk]|oldu)|geri (?:aldi[mk]|alindi|cekildi)|rafa kaldir\\w+|fikrimi degistirdim|onun yerine",
    either: "veya|ya da|yoksa",
    leavesOpen:
      "belki|acaba|olabilir|oneri\\w*|henuz|belirsiz|beklemede|karar verilmedi|dusunuyor(?:um|uz)|bakacagiz|\\w+s[ae]k m[iu]",
  },
  lists: {
    filler: "hangi(?:leri)?|ne(?:ler)?(?:dir)?|kac|goster|listele|benim|bizim|tum|butun|var|olan|hala|m[iu]",
    own: "(?:gorev|etiket|is)ler[i]m\\w*|benim|bizim|goster|listele|tum|butun|var",
    tasks: "gorev(?:ler\\w*|im)?|yapilacaklar\\w*|islerim\\w*",
    toDo: "yapmam gereken(?:ler)?",
    open: "acik|bekleyen|kalan|kaldi|tamamlanmamis|bitmemis",
    done: "tamamlanan|tamamlanmis|biten|tamamladi[gm]\\w*",
    due: "(?:suresi|vadesi) dolan",
    overdue: "geciken|gecikmis",
    tomorrow: "yarin",
    during: "bu",
    topic: "^(.+?) (?:icin|ile ilgili|hakkinda) ",
    notes: "not(?:lar\\w*)?|dosyalar\\w*",
    tags: "etiketler\\w*",
    used: "kullaniyorum|kullandigim",
    tagged: ["(\\S+) (?:etiketli|etiketine sahip|ile etiketlen\\w+)"],
  },
  numerals: {
    words: `0:sifir 1:bir 2:iki 3:uc 4:dort 5:bes 6:alti 7:yedi 8:sekiz 9:dokuz 10:on 20:yirmi 30:otuz 40:kirk
      50:elli 60:altmis 70:yetmis 80:seksen 90:doksan 100:yuz 1e3:bin 1e6:milyon 1e9:milyar 1e12:trilyon`,
    lookalikes: "alti yedi yuz bin on",
  },
  calendar: {
    months: "ocak, subat, mart, nisan, mayis, haziran, temmuz, agustos, eylul, ekim, kasim, aralik",
    shortMonths: "oca, sub, mar, nis, may, haz, tem, agu, eyl, eki, kas, ara",
    weekdays: "pazar, pazartesi, sali, carsamba, persembe, cuma, cumartesi",
    shortWeekdays: "paz pzt sal car per cum cmt",
    beside: "saat gunu",
    fields: ["tarih", "oluşturulma"],
    mention: {
      anywhere: "son tarih|sonraki|planlanan|ertelenen",
      after: "['’]?\\p{L}{0,4} (?:kadar|itibaren|beri|önce|sonra)",
    },
  },
  periods: {
    units: "gun, hafta, ay, yil|sene",
    quarter: "ceyrek",
    weekend: "hafta sonu|haftasonu",
    halves: "ilk yarisinda, ikinci yarisinda",
    seasons: "ilkbahar|bahar, yaz|yazin, sonbahar, kis|kisin",
    days: "bugun|bu sabah, dun, evvelsi gun|onceki gun",
    lookalikes: "dun",
    endings: "n?[dt][ae](?:ki|n)?|n?k[iu]|n?[iu]n",
    recent: ["son {count} {unit}"],
    ago: ["{count} {unit} (?:once|evvel)"],
    previous: ["(?:gecen|gectigimiz) {span}"],
    current: ["bu {span}"],
    quarters: ["{year} {number} ceyrek"],
    within: [
      "{year} {month}",
      "{month}(?: ayi| ayinda| ?[dt][ae]n?)",
      "{year} (?:yili|yilinda|[dt][ae]n?)",
      "{weekday} gunu",
    ],
    since: ["{time}(?: n?[dt][ae]n)? (?:beri|itibaren|bu yana)"],
    bounds: { before: "{time}(?: n?[dt][ae]n)? once", after: "{time}(?: n?[dt][ae]n)? sonra" },
    between: ["{from} ?[dt][ae]n {to} ?y?[ae] kadar", "{from} (?:ile )?{to} arasi"],
    part: "",
    latest: "en (?:son|yeni|guncel)|guncel|son (?:durum\\w*|kez|olarak)|su an(?:da|ki)?|sonunda",
    lastOfKind: "son (?!durum|olarak)([a-z]{5})[a-z]*",
  },
  alphabet: "âçğıîöşûü",
  figures: {
    decade: "['’]?l[aeiu]r?[a-z]*",
    units: "euro:avro|euro dollar:dolar lira:lira|tl GBP:sterlin kilogram:kilo tonne:ton",
    words: "about:yaklasik|neredeyse to:ila half:yarim",
    endings: "l[iu]k|[dt][iu]r?|y[dm][iu]s?|y?[aeiu]|n?[dt][ae](?:ki|n)?",
    after: "about:civari|civarinda|kadar over:fazla|askin under:az",
    percentFirst: "yuzde |% ?",
    andAHalf: " bucuk",
    clock: "(?<=\\bsaat )(?<hour>\\d\\d?)[:.](?<minutes>\\d\\d)",
  },
  statements: {
    negations: "degil yok",
    denial: "(?:degil|yok)\\w*|\\w{2,}m(?:[ae](?:d[iu]|z|y[ae]c[ae]|m[iu]s)|[iu]yor)\\w*",
    onTheNotes: "notlar\\w* .{0,200}(?:yok|miyor|muyor|mamis|memis)\\w*",
    advice: "\\w+m[ae]lisin\\w*",
    ownAdvice: "oneririm",
    opinionHeading: "oneri\\w*|eylem\\w*|eksik\\w*|bosluk\\w*|sentez|baglanti\\w*|kor nokta\\w*|varsayim\\w*",
  },
};
