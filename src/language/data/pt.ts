/** Portuguese. */
import type { LanguageData } from "../language-data.ts";

export const pt: LanguageData = {
  stemmer: "portuguese",
  stopWords: `a ao aos as com como da das de do dos e ela ele em era esta eu foi foram mais mas meu minha na nao
    nas no nos o onde os ou para pela pelo por qual quais quando quanto que quem sao se seu sua tem um
    uma`,
  questions: {
    figure: "quando|quant[oa]s?|(?:que|qual) (?:ano|data|dia|horas?|idade|versao)",
    fact: "quem|onde|aonde|qual|quais|como se chama(?:va)?",
    small: `alem algum alguma antes apos ate cada depois desde deve devo durante elas eles entre eram essa esse
      estao estar estava este estou fazer fez ha havia isso isto ja lhe me meus minhas muito nem nossa
      nosso num numa outra outro pelas pelos pode podem porque posso quanta quantas quantos segundo sem
      ser seus sido sobre suas tambem temos tenho ter teve tinha voce`,
    asking: "ano chama chamado chamava exemplo nome numero percentagem porcentagem tempo termo tipo",
    overview: "resumo",
  },
  cues: {
    count: "quantas vezes|quant[oa]s|qt[oa]s|com que frequencia|(?:numero|quantidade) de|cont(?:e|ar)|no total|ao todo",
    list: "list(?:ar|a|e)|enumer(?:ar|a|e)|tod[oa]s(?: [oa]s)?|tudo(?: o)? que|faz um levantamento",
    which: "quais|qual|quem",
    when: "quando(?: (?:e|foi) que)?|qdo|em que (?:data|dia|mes|ano)",
    first: "(?:pela )?primeira vez|primeir[oa]|mais antig[oa]|desde quando|comec(?:ei|ou|amos|aram)|conheci",
    last: "(?:pela |da )?ultima vez|(?:da )?vez passada|(?:por )?ultim[oa]|mais recente(?:mente)?|(?:ha|faz) quanto tempo(?: que)?(?: eu)? nao",
    outcome:
      "afinal(?: de contas)?|no (?:fim|final) das contas|no (?:fim|final)(?! d)|acab(?:ei|ou|amos)(?: por)?|no que deu|como (?:ficou|terminou)|em que pe esta|(?:situacao|estado|status) atual|ponto d[ae] situacao|(?:ficou )?decidid[oa]|decid(?:imos|iu|i)|decisao|escolh(?:emos|endo|i)|resolvid[oa]|aprovad[oa]|chegou a ser|ainda|atualmente",
    history:
      "historia toda|historico d[eoa]s?|linha do tempo|(?:em )?ordem cronologica|cronologia|evolucao|evolui(?:ram|u)|trajetoria|mud(?:aram|ando|ou)|ao longo d(?:o tempo|os anos|os meses)|com o tempo|como chegamos|reconstitu(?:ir|a|i)|desde o (?:inicio|comeco)",
    recap:
      "o que (?:eu |a gente )?(?:aconteceu|rolou|houve|se passou|fiz(?:emos)?|fez|perdi)|resum(?:ir|[aeo])|retrospec?tiva|panorama|visao geral|destaques|(?:poe me|me poe) a par|me atualiza|como (?:andou|correu)|passado pela (?:minha )?cabeca|temas recorrentes|ultimamente",
    mention:
      "mencion\\w+|mencao|fal(?:amos|ei|ou|ar)|discut(?:imos|id[oa]|iu)|escrevi|anotei|surgiu|apareceu?|veio a tona",
    records: "notas?(?! fisca)|anotac(?:ao|oes)|regist(?:r)?os?|diario|atas?|reuni(?:ao|oes)|itens|dias|vezes",
    smallTalk:
      "oi|ola|bom dia|boa (?:tarde|noite)|(?:muito )?obrigad[oa]|valeu|vlw|tchau|adeus|ate (?:amanha|logo|mais)|ok|entendi|percebi|beleza|perfeito|deixa (?:pra la|estar)|esquece|tudo bem",
    reformat:
      "mais (?:curt[oa]|breve|simples|formal)|(?:numa|em(?: uma)?) tabela|em topicos|(?:numa|em uma) (?:frase|linha)|traduz(?:ir|a)?|reescrev[ae]|reformul[ae]|encurt[ae]|simplifi(?:ca|que)|orden[ae] por|muito longo",
    refers:
      "[dn]?(?:isso|isto|aquilo)|[dn]?el[ea]s?|[dn]?ess[ea]s?(?! (?:ano|mes|semana))|la|(?:o|do) segundo|mesma coisa",
    connects: "^(?:e (?:quanto a[os]?|sobre|depois|se)|mais alguma coisa|entao|tambem|mas|e)",
    filler: "vi|encontrei",
    undone: "pendentes?|faltam?|restam?",
    done: "feit[oa]s|concluid[oa]s",
    listed: "li|lidos?|vi|vistos?|visitei",
    files: "documentos?|arquivos?|ficheiros?",
    folder: "pasta",
    kept: "guardad[oa]s?|salv[oa]s?",
    wishes: "quero|para (?:ler|ver)",
    unreal: "nao|cancelad[oa]|quero|preciso|tenho que|talvez",
    choice: "decid(?:id[oa]|imos|iu|i)|decisao|combinado|escolh(?:emos|i)|optamos",
    settles:
      "decid(?:id[oa]|imos|iu|i)|aprov(?:ad[oa]|amos|ou)|confirmad[oa]|combinado|escolh(?:emos|i)|optamos|cancel(?:ad[oa]|amos|ei)|rejeitad[oa]|assin(?:ad[oa]|amos|ei)|fechamos",
    completes: "resolvid[oa]|consertad[oa]|concluid[oa]",
    reverses:
      "(?:descart|abandon|cancel)(?:ad[oa]|amos|ei)|desisti(?:mos|u)?|revertid[oa]|mud(?:ei|amos) de ideia|volt(?:ei|amos) atras|afinal nao|em vez disso",
    either: "ou|vs",
    leavesOpen:
      "talvez|quem sabe|se calhar|propost[ao]|sugest(?:ao|oes)|sera que|deveriamos|poderiamos|ainda nao|a (?:definir|decidir|confirmar)|pendente|em aberto|pensando em",
  },
  lists: {
    filler:
      "quais|quantas|que|o|mostr[ae](?:-me)?|list[ae]|sao|estao?|ha|tenho|temos|eu|me|minhas|nossas|todas|as|de|ainda",
    own: "minhas|nossas|tenho|temos|eu|ha|mostr[ae](?:-me)?|list[ae]|todas",
    tasks: "tarefas|afazeres",
    toDo: "falta fazer",
    open: "pendentes|em aberto|abertas|por fazer|faltam",
    done: "concluidas|feitas|terminadas|conclui|terminei",
    due: "vencem?",
    overdue: "atrasadas|vencidas",
    tomorrow: "amanha",
    during: "de|da|do|em|na|no|para",
    topic: " (?:para|sobre) (.+)$",
    notes: "notas|arquivos|ficheiros|paginas|documentos",
    tags: "tags|etiquetas",
    used: "uso|usamos",
    tagged: [" (?:(?:com|tem) a (?:tag|etiqueta)|marcad[ao]s com|(?:com|tem)(?= #)) (.+)$"],
  },
  numerals: {
    words: `0:zero 1:um|uma 2:dois|duas 3:tres 4:quatro 5:cinco 6:seis 7:sete 8:oito 9:nove 10:dez 11:onze
      12:doze 13:treze 14:catorze|quatorze 15:quinze 16:dezesseis|dezasseis 17:dezessete|dezassete
      18:dezoito 19:dezenove|dezanove 20:vinte 30:trinta 40:quarenta 50:cinquenta 60:sessenta 70:setenta
      80:oitenta 90:noventa 100:cem|cento|centos|centas 200:duzentos|duzentas 300:trezentos|trezentas
      500:quinhentos|quinhentas 1e3:mil 1e6:milhao|milhoes 1e9:bilhao|bilhoes
      1e12:trilhao|trilhoes|biliao|bilioes`,
    joiner: "e",
    lookalikes: "cento centos",
  },
  calendar: {
    months: `janeiro, fevereiro, marco, abril, maio, junho, julho, agosto, setembro, outubro, novembro, dezembro`,
    shortMonths: "jan, fev, mar, abr, mai, jun, jul, ago, set, out, nov, dez",
    weekdays: "domingo, segunda feira, terca feira, quarta feira, quinta feira, sexta feira, sabado",
    shortWeekdays: "dom seg ter qua qui sex sab",
    of: "de",
    fields: ["data", "criado", "criado em"],
    mention: {
      anywhere: "prazo|vence|próxim[oa]|previst[oa]|adiad[oa]",
      before: "até|desde|(?:antes|depois) de",
    },
  },
  periods: {
    units: "dia|dias, semana|semanas, mes|meses, ano|anos",
    quarter: "trimestre",
    weekend: "fim de semana|final de semana",
    halves: "primeiro semestre, segundo semestre",
    seasons: "primavera, verao, outono, inverno",
    days: "hoje|esta manha, ontem, anteontem",
    recent: ["ultim[oa]s {count} {unit}", "n[oa] ultim[oa] {unit}(?! d[eoa])"],
    ago: ["(?:ha|faz) {count} {unit}", "{count} {unit} atras"],
    previous: ["{span} passad[oa]", "passad[oa] {span}"],
    current: ["[nd]?es[st][ae] {span}"],
    quarters: ["t{number} (?:de )?{year}"],
    within: ["(?:em|durante|de) {month}", "(?:em|durante|no ano de) {year}", "n[oa] {weekday}"],
    since: ["desde(?: o| a)? {time}"],
    bounds: { before: "antes de {time}", after: "(?:depois de|apos) {time}", until: "ate {time}" },
    between: ["(?:entre|desde|de) {from} (?:e|ate|a) {to}"],
    part: "(?:d[eoa]|em|n[oa])?",
    latest: "(?:[nd]?[oa]s?|meu|minha|noss[oa]|pela) ultim[oa]s?(?: vez)?|mais recentes?|atual(?:mente)?|atuais|afinal",
    lastOfKind: "(?:[nd]?[oa]|meu|minha|noss[oa]) ultim[oa] ([a-z]{4,})",
  },
  alphabet: "áâãàçéêíóôõúü",
  figures: {
    units: `euro:euro|euros dollar:dolar|dolares BRL:real|reais kilogram:quilo|quilos
      kilometer:quilometro|quilometros tonne:tonelada|toneladas`,
    words: `about:cerca_de|aproximadamente|quase|uns|umas over:mais_de under:menos_de to:a|ate
      half:meio|meia|metade both:ambos|ambas dozen:duzia`,
    per: "por|ao",
    andAHalf: " e mei[oa]",
    beforeUnit: "de ",
    clock: "(?<hour>\\d\\d?)h(?<minutes>\\d\\d)|(?<=\\bas )(?<hour>\\d\\d?) ?h(?:oras)?",
  },
  statements: {
    negations: "nao nunca jamais nenhum nenhuma nada ninguem",
    denial: "sem|nem",
    onTheNotes: "notas (?:\\w+ ){0,3}nao",
    advice: "voce deveria|recomendo",
    opinionHeading: "recomenda\\w*|lacunas?|sintese|conexo\\w+",
  },
};
