/** The words by which people say that a value is a secret. */
import { openingFinder } from "./openings.ts";

/**
 * `password`: any word may be one. `pin` and `code`: digits. `key`: the label has other meanings too, so the value must
 * look like a secret. `phrase`: several words. `login`: a name, and then a password. `network`: either of the two.
 */
export type LabelKind = "password" | "pin" | "code" | "key" | "phrase" | "login" | "network";

/** Each may end a longer word, as in `DB_PASSWORD` or `WLAN-Passwort`. A leading `<` asks for a word of its own. */
const LABELS: Record<LabelKind, string> = {
  phrase: "pass ?phrase|(?:seed|recovery|secret|backup) (?:phrase|words)|<mnemonic|wallet seed",
  password: `pass ?word|passwd|<pass?wd?|<pss?wd?|<pwd?|<p/w|passcode|passwort|kennwort|mot de passe|<mdp|contraseña|<senha|palavra-passe
    |wachtwoord|lösenord(?:et)?|passord(?:et)?|adgangskoden?|kodeord(?:et)?|salasana|hasło|<heslo|jelsz(?:ó|ava|avam)|<geslo|lozinka|parolă|slaptažodis|contrasenya|<şifre(?:si|m)?|<parola(?:sı)?|парол[ья]|κωδικός πρόσβασης|סיסמה|كلمة (?:المرور|السر)
    |पासवर्ड|รหัสผ่าน|mật khẩu|kata sandi|密码|密碼|口令|パスワード|비밀번호|비번|암호|_pass|secret_key(?==)|(?:store|key)pass(?= )|<psk|identified by(?= ["'])|(?:wi-?fi|wlan|wpa2?|network|pre-?shared)[ -]?(?:key|code|schlüssel)`,
  pin: "<pin(?:[ -]?(?:code|number))?|<puk|<cv[vc]2?|geheimzahl|code (?:secret|confidentiel)|пин(?:-код)?|暗証番号",
  code: `(?:door|gate|alarm|garage|lock|lockbox|keypad|safe|padlock|entry|access|unlock|security|disarm|voicemail)[ -]?code|<combination|<combo|<digicode|türcode|<código|codice|код
    |<code (?:for|to|of) (?:the|our|my) (?:\\w+ )?(?:door|gate|alarm|garage|lock|lockbox|safe|padlock|card)
    |<code d(?:e la |u |e l['’]|['’])(?:carte|porte|portail|alarme|cadenas|coffre|entrée|immeuble)`,
  key: `(?:recovery|backup|2fa|activation) code|secret|token|(?:api|access|account|private|auth)key|<appid|<key|<pass|<bearer|<clave|<clé|schlüssel|密钥|令牌|秘钥|トークン|apiキー|토큰|токен|ключ|<jeton|<chave|<chiave|anahtar[ı]?|<klucz|<sleutel|<nyckel|<totp|<2fa|<sig|<session(?:_?id)?(?==)
    |authorization: (?:basic|token)`,
  login:
    "<log-?in|<cred(?:ential)?|<user(?:name)? ?/ ?pass(?:word)?|zugangsdaten|<identifiants|<user(?:name)?|<benutzer(?:name)?|<usuario|<логин|<ssid|<account|<admin",
  network: "<wi-?fi|<wlan",
};

const KINDS = Object.keys(LABELS) as LabelKind[];
const sourceOf = (kind: LabelKind): string => LABELS[kind].replace(/\s*\n\s*/g, "");

/** Only these labels may begin inside a word of ASCII letters. */
const START = "(?:\\b|(?=_?pass|kennw|secret|token|key|[\\u00c0-\\uffff])|_)";
/** A group for each kind, then one for a plural's ending. */
const LABEL = new RegExp(
  `${START}(?:${KINDS.map((kind) => `(${sourceOf(kind).replaceAll("<", "")})`).join("|")})(s?)(?![a-z])`,
  "y",
);
const openingsIn = openingFinder(KINDS.map(sourceOf).join("|").replaceAll("<", ""));
const OF_ITS_OWN = new RegExp(
  `^(?:${KINDS.flatMap((kind) => sourceOf(kind).match(/<(?:\([^()]*\)|[^|(])+/g) ?? [])
    .join("|")
    .replaceAll("<", "")})$`,
  "i",
);
/** Scripts with spaces between their words. */
const LETTER = /[a-zà-ɏа-я]/i;

export type Label = { kind: LabelKind; start: number; end: number; isPlural: boolean };

/** A capital after a small letter begins a word too, as in `apiKey`. */
function joins(text: string, at: number): boolean {
  const [before = "", after = ""] = [text[at - 1], text[at]];
  return LETTER.test(before) && LETTER.test(after) && !(/[a-z]/.test(before) && /[A-Z]/.test(after));
}

function labelAt(text: string, match: RegExpExecArray): Label | undefined {
  const end = match.index + match[0].length;
  if (joins(text, end)) return undefined;
  const start = match.index + (match[0][0] === "_" ? 1 : 0);
  const group = match.findIndex((each, at) => at > 0 && each);
  const isName = !joins(text, start) && /^["']? ?[:=]/.test(text.slice(end, end + 3));
  if (LETTER.test(text[start - 1] ?? "") && !isName && OF_ITS_OWN.test(match[group]!)) return undefined;
  return { kind: KINDS[group - 1]!, start, end, isPlural: match.at(-1) !== "" };
}

function matchAt(text: string, at: number): RegExpExecArray | null {
  LABEL.lastIndex = at;
  return LABEL.exec(text);
}

export function labelsIn(text: string): Label[] {
  // Far quicker than a pattern that ignores case. Only İ would change its length.
  const small = text.replaceAll("İ", "i").toLowerCase();
  const labels: Label[] = [];
  let seen = 0;
  for (const at of openingsIn(small)) {
    if (at < seen) continue;
    const match = (at > seen && small[at - 1] === "_" && matchAt(small, at - 1)) || matchAt(small, at);
    if (!match) continue;
    seen = match.index + match[0].length;
    const label = labelAt(text, match);
    if (label) labels.push(label);
  }
  return labels;
}
