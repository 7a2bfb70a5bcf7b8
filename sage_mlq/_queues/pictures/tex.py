"""What LaTeX can set without any package."""

import re
import unicodedata

_SYMBOLS = dict(
    re.findall(
        r"(\S)(\w+)",
        """
        αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi
        πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi
        ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell ∞infty ∅emptyset ∂partial ∇nabla ±pm ∓mp ×times ÷div ·cdot ∘circ
        •bullet ∗ast ⋆star †dagger ‡ddagger ⋄diamond ⊕oplus ⊖ominus ⊗otimes ∪cup ∩cap ∨vee ∧wedge ∖setminus ≤leq ≥geq
        ≠neq ≈approx ∼sim ≃simeq ≅cong ≡equiv ≺prec ≻succ ∈in ∉notin ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊢vdash ⊥perp
        ⊤top ∣mid ←leftarrow →rightarrow ↑uparrow ↓downarrow ↔leftrightarrow ⇐Leftarrow ⇒Rightarrow ↦mapsto ↗nearrow
        ↘searrow ↙swarrow ↖nwarrow …ldots ⋯cdots ⋮vdots ∑sum ∏prod ∫int ∀forall ∃exists ¬neg ♯sharp ♭flat ♣clubsuit
        ♠spadesuit ♡heartsuit ♢diamondsuit ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil
        """,
    )
)
_OVER = re.findall(r"\w+", "sqrt bar hat tilde vec dot ddot check overline widehat widetilde")
_ARGUMENTS = re.findall(r"\w+", "frac prime backslash vert mathrm mathbf mathit mathsf mathtt mathcal")
_OTHERS = re.findall(r"\w+", "left right quad qquad rm bf it log ln exp sin cos tan min max gcd deg det dim ker lim")
_SYNONYMS = {"Bold": "mathbf", "le": "leq", "ge": "geq", "ne": "neq", "to": "rightarrow", "dots": "ldots"}
# Commands of the AMS packages, and what stands in for them in a document that lacks those.
_STAND_INS = {
    "text": r"\mathrm",
    "operatorname": r"\mathrm",
    "mathbb": r"\mathbf",
    "mathfrak": r"\mathbf",
    "dfrac": r"\frac",
    "varnothing": r"\emptyset",
}
_KNOWN = {*_SYMBOLS.values(), *_OVER, *_ARGUMENTS, *_OTHERS, *_STAND_INS, *",;:! {}|%#_"}
_COMMAND = re.compile(r"\\([a-zA-Z]+|.)")
# Matplotlib takes these as the argument of a script or an accent, but TeX wants braces around them.
_UNBRACED = re.compile(rf"([_^]|\\({'|'.join(_OVER)})) *(['~]|\\[,;:! ]|\\({'|'.join(_OVER + _OTHERS)})(?![a-zA-Z]))")

_CHARACTERS = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"${c}$" for c in "<>|"},
    **{c: f"$\\{name}$" for c, name in _SYMBOLS.items()},
    **{c: f"{{\\{name}}}" for c, name in zip("ßøØłŁæÆœŒ", ("ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE"))},
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "−": "$-$",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))


def standard(formula: str) -> str:
    """Return a formula with its symbols under the names that matplotlib knows too."""
    formula = _COMMAND.sub(lambda found: "\\" + _SYNONYMS.get(found[1], found[1]), formula)
    return "".join(f"\\{_SYMBOLS[c]} " if c in _SYMBOLS else c for c in formula).strip()


def is_safe(formula: str) -> bool:
    """Whether LaTeX knows all the commands and characters of a formula. Its grammar is left to matplotlib."""
    rest = _COMMAND.sub("x", formula)
    # TeX also refuses an empty script, and a prime after a superscript.
    is_odd = re.search(r"[&%#$\\]|[_^] *([_^}]|$)|\^(\{[^{}]*\}|.) *'", rest) or _UNBRACED.search(formula)
    return bool(rest) and rest.isascii() and not is_odd and _KNOWN.issuperset(_COMMAND.findall(formula))


def stand_ins(source: str) -> list[str]:
    """Return the definitions that some TeX needs if no package has made them."""
    used = set(_COMMAND.findall(source))
    return [rf"\providecommand{{\{name}}}{{{other}}}" for name, other in _STAND_INS.items() if name in used]


def _character(c: str) -> str:
    if c in _CHARACTERS or c.isascii():
        return _CHARACTERS.get(c, c)
    base, *marks = list(unicodedata.normalize("NFKD", c))
    script = {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(c).partition(" ")[0])
    if base.isascii() and base.isalnum():
        if script and not marks:
            return f"${script}{base}$"
        if len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return "?"


def escaped(text: str) -> str:
    """Return the TeX for plain text. A character that LaTeX has no font for becomes a question mark."""
    if re.fullmatch(r"[+-][0-9]*", text):
        return f"${text}$"
    return "".join(map(_character, unicodedata.normalize("NFC", text)))
