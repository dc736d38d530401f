/** Files whose purpose is to keep keys and passwords. */

const KEY_ENDINGS =
  "env envrc pem key p8 p12 pfx ppk jks keystore keychain kdbx 1pif 1pux asc gpg pgp ovpn tfvars tfstate netrc pgpass npmrc pypirc htpasswd kubeconfig secret secrets token credentials";
const KEY_NAME = new RegExp(
  String.raw`(?:\.(?:${KEY_ENDINGS.replaceAll(" ", "|")})|(?:\.|^|/)env\.[^/]+|(?:^|/)id_(?:rsa|dsa|ecdsa|ed25519)|(?:^|[/._-])(?:secrets?|credentials?|passwords?)(?:[._-][^/]*)?)$`,
  "i",
);
const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,30}PRIVATE KEY|^PuTTY-User-Key-File|^AGE-SECRET-KEY-|^PrivateKey ?=/m;
const SECRET_VARIABLE = /^(?:export )?[A-Z\d_]{0,60}(?:KEY|TOKEN|SECRET|PASSWORD)=\S/m;

export function isNamedAsKeys(path: string): boolean {
  return KEY_NAME.test(path);
}

export function opensAsKeys(opening: string): boolean {
  return PRIVATE_KEY.test(opening) || SECRET_VARIABLE.test(opening);
}
