/** French. */
import type { LanguageData } from "../language-data.ts";

export const fr: LanguageData = {
  stemmer: "french",
  stopWords: `a au aux avec ce ces cette combien comment dans de des du elle en est et etait ete il ils je la le
    les leur mais mes mon ne nous ont ou par pas plus pour pourquoi quand que quel quelle quelles quels
    qui quoi sa se ses son sont sur un une vous`,
  questions: {
    small: `ai apres aussi autre autres avaient avais avait avant avez avoir avons ca cela celle celui cet ceux
      chez comme depuis doit dois donc dont elles entre es etaient etre eu faire faut fut laquelle lequel
      lesquelles lesquels leurs lors lui ma me meme moi nos notre on pendant peut peuvent peux puis sans
      selon sera si sous suis ta te ton tous tout toute toutes tres tu vers vos votre y`,
    asking: `annee appelait appele appelee appelle appellent environ exemple genre nom nombre pourcentage sorte
      temps terme type`,
    overview: "resume apercu",
    request: "explique montre decris",
  },
  abbreviations: "Mme",
};
