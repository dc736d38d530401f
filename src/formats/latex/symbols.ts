/** What LaTeX's commands print, where that is a fixed text. */

const pairs = (list: string): [string, string][] =>
  list.split(/\s+/).map((pair) => pair.split(/:(?=.)/, 2) as [string, string]);

export const SYMBOLS = new Map([
  ...pairs(`alpha:α beta:β gamma:γ delta:δ epsilon:ε varepsilon:ε zeta:ζ eta:η theta:θ iota:ι kappa:κ lambda:λ mu:μ nu:ν
    xi:ξ pi:π rho:ρ sigma:σ tau:τ phi:φ varphi:φ chi:χ psi:ψ omega:ω Gamma:Γ Delta:Δ Theta:Θ Lambda:Λ Pi:Π Sigma:Σ Phi:Φ
    Psi:Ψ Omega:Ω times:× cdot:· div:÷ pm:± mp:∓ le:≤ leq:≤ ge:≥ geq:≥ ne:≠ neq:≠ approx:≈ sim:∼ equiv:≡ propto:∝ ll:≪ gg:≫
    infty:∞ sum:∑ prod:∏ int:∫ partial:∂ nabla:∇ in:∈ notin:∉ subset:⊂ subseteq:⊆ cup:∪ cap:∩ forall:∀ exists:∃ neg:¬ to:→
    rightarrow:→ leftarrow:← Rightarrow:⇒ circ:° degree:° textdegree:° ldots:… dots:… cdots:… ss:ß o:ø O:Ø ae:æ AE:Æ oe:œ
    aa:å AA:Å l:ł L:Ł i:i pounds:£ textsterling:£ euro:€ texteuro:€ textdollar:$ S:§ copyright:© textbackslash:\\
    textendash:– textemdash:— textless:< textgreater:> LaTeX:LaTeX TeX:TeX checkmark:✓ square:☐ Box:☐ boxtimes:☒
    CheckedBox:☑ percent:% bibitem:-`),
  ...[",", ";", " ", ":", "\\", "quad", "qquad", "newline", "and", "hfill"].map((name): [string, string] => [
    name,
    " ",
  ]),
  ...[..."%$&#_{}"].map((name): [string, string] => [name, name]),
]);

export const ACCENTS = new Map(
  pairs("':\u0301 `:\u0300 ^:\u0302 \":\u0308 ~:\u0303 =:\u0304 .:\u0307 c:\u0327 v:\u030c u:\u0306 H:\u030b r:\u030a"),
);

/** How many arguments each takes that print nothing. Any further one is text, as that of `\textcolor` is. */
export const SILENT_ARGUMENTS = new Map([
  ...`documentclass usepackage RequirePackage includegraphics bibliographystyle bibliography addbibresource pagestyle
    thispagestyle vspace hspace textcolor color colorbox rowcolor cellcolor cline cmidrule index hypersetup geometry
    graphicspath usetheme input include parbox scalebox raisebox phantom pagenumbering lstset tikzset usetikzlibrary`
    .split(/\s+/)
    .map((name): [string, number] => [name, 1]),
  ...["setlength", "addtolength", "resizebox", "newtheorem", "rule", "fontsize", "DeclareMathOperator"].map(
    (name): [string, number] => [name, 2],
  ),
  ...["definecolor", "newenvironment", "renewenvironment", "addcontentsline"].map((name): [string, number] => [
    name,
    3,
  ]),
]);

/** In an equation any other command stands for itself, as `\sin` does. */
export const MATH_LOOKS =
  /^(?:left|right|[bB]igg?[lr]?|math\w+|text\w*|\w+style|operatorname|limits|nonumber|notag|bm|boldsymbol|mbox|!)$/;
