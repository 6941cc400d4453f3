package markup

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"pushsum/internal/base/printable"
)

// The tables below have a character and its LaTeX in each word. They are
// constants, so that a cell which writes no LaTeX does not build them.
const (
	// A [ or * at the start of a row would be read as an argument of the \\ before it.
	textSymbols = `\\textbackslash{} {\{ }\} $\$ &\& #\# %\% _\_ ^\textasciicircum{} ~\textasciitilde{} [{[} *{*} ` +
		`<\textless{} >\textgreater{} |\textbar{} "\texttt{\char34} ` + "`\\textasciigrave{} " +
		`ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{} ł\l{} Ł\L{} ı\i{} ` +
		`–\textendash{} —\textemdash{} ‐-{} ‑-{} ‘\textquoteleft{} ’\textquoteright{} “\textquotedblleft{} ”\textquotedblright{} …\dots{} ` +
		`¡\textexclamdown{} ¿\textquestiondown{} §\S{} ¶\P{} †\dag{} ‡\ddag{} •\textbullet{} £\pounds{} €\texteuro{} ¥\textyen{} ¢\textcent{} ` +
		`©\copyright{} ®\textregistered{} ™\texttrademark{} ‰\textperthousand{} ª\textordfeminine{} º\textordmasculine{}`

	// These are missing from LaTeX's default font encoding.
	t1Symbols = `ð\dh Ð\DH þ\th Þ\TH đ\dj Đ\DJ ŋ\ng Ŋ\NG «\guillemotleft »\guillemotright ‹\guilsinglleft ›\guilsinglright „\quotedblbase ‚\quotesinglbase`

	mathSymbols = `α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu µ\mu ` +
		`ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega ` +
		`Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ` +
		`Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X} ` +
		`ℓ\ell −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∗* ≤\leq ≥\geq ≠\neq ≈\approx ∼\sim ≡\equiv ∝\propto ≪\ll ≫\gg ∞\infty √\surd ` +
		`∑\sum ∏\prod ∫\int ∂\partial ∇\nabla ∈\in ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∅\emptyset ⊗\otimes ⊕\oplus ‖\| ` +
		`→\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ↑\uparrow ↓\downarrow ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ` +
		`°{}^\circ ′{}' ½\frac12 ⅓\frac13 ⅔\frac23 ¼\frac14 ¾\frac34 ✓\surd ✗\times ○\circ ⋮\vdots`

	superscripts = `⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁻- ⁺+ ᵀT ᵗt ⁿn ᵏk ⁱi`
	subscripts   = `₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₋- ₊+ ᵢi ⱼj ₖk ₘm ₙn ₜt`

	textAccents = "\u0300\\` \u0301\\' \u0302\\^ \u0303\\~ \u0304\\= \u0306\\u \u0307\\. \u0308\\\" \u030a\\r \u030b\\H \u030c\\v " +
		"\u0323\\d \u0326\\textcommabelow \u0327\\c \u0328\\k \u0331\\b"
	mathAccents = "\u0301\\acute \u0302\\hat \u0303\\tilde \u0304\\bar \u0305\\bar \u0307\\dot \u0308\\ddot"

	accentsBelow = "\u0323\u0326\u0327\u0328\u0331"
	ogonek       = '\u0328'
)

// lookUp returns a character's LaTeX in one of the tables, or "".
func lookUp(table string, r rune) string {
	for word := range strings.SplitSeq(table, " ") {
		if latex, found := strings.CutPrefix(word, string(r)); found {
			return latex
		}
	}
	return ""
}

func inT1(latex string) string { return `{\fontencoding{T1}\selectfont` + latex + "}" }

// latexText returns LaTeX that reads as the text, and needs no package. What it cannot set stays as it is.
func latexText(text string) string {
	var b strings.Builder
	runes := []rune(norm.NFC.String(printable.Line(text)))
	inMath := false
	for len(runes) > 0 {
		latex, isMath, used := latexPiece(runes)
		if isMath != inMath {
			b.WriteString("$")
		} else if isMath {
			b.WriteString(" ") // ends a command's name
		}
		b.WriteString(latex)
		inMath, runes = isMath, runes[used:]
	}
	if inMath {
		b.WriteString("$")
	}
	return b.String()
}

// latexPiece sets the first letter with its accents, or the first run of raised or lowered ones.
func latexPiece(runes []rune) (latex string, isMath bool, used int) {
	if runes[0] > unicode.MaxASCII {
		for _, script := range [][2]string{{superscripts, "^"}, {subscripts, "_"}} {
			for ; used < len(runes) && lookUp(script[0], runes[used]) != ""; used++ {
				latex += lookUp(script[0], runes[used])
			}
			if used > 0 {
				return "{}" + script[1] + "{" + latex + "}", true, used
			}
		}
	}
	used = 1
	for used < len(runes) && unicode.Is(unicode.Mn, runes[used]) {
		used++
	}
	if used == 1 {
		if latex, isMath = latexSymbol(runes[0]); latex != "" {
			if len(runes) > 1 && runes[1] == runes[0] && strings.Contains("-',", latex) {
				latex += "{}" // or the two would join into a dash or a quotation mark
			}
			return latex, isMath, 1
		}
	}
	if latex, isMath = latexAccented(runes[:used]); latex != "" {
		return latex, isMath, used
	}
	if latex, isMath = latexSymbol(runes[0]); latex != "" {
		return latex, isMath, 1 // its accents stay as they are, but it must be escaped
	}
	return string(runes[:used]), false, used
}

// latexSymbol sets one character that has no accent, or returns "".
func latexSymbol(r rune) (latex string, isMath bool) {
	switch {
	case unicode.IsSpace(r):
		return " ", false
	case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
		return string(r), false
	case strings.ContainsRune("\u00ad\u200b\ufeff", r): // invisible
		return "{}", false
	case lookUp(textSymbols, r) != "":
		return lookUp(textSymbols, r), false
	case r <= unicode.MaxASCII:
		return string(r), false
	case lookUp(t1Symbols, r) != "":
		return inT1(lookUp(t1Symbols, r)), false
	}
	return lookUp(mathSymbols, r), true
}

// latexAccented sets a letter and its accents, or returns "".
func latexAccented(letter []rune) (latex string, isMath bool) {
	parts := []rune(norm.NFD.String(string(letter)))
	if latex, isMath = latexSymbol(parts[0]); latex == "" || !unicode.IsLetter(parts[0]) {
		return "", false
	}
	// Languages' letters are composed by now. What is not, such as q̃ or x̄, is a symbol.
	if len(letter) == 2 && letter[0] <= unicode.MaxASCII && lookUp(mathAccents, letter[1]) != "" {
		isMath = true
	}
	accents, marks := mathAccents, parts[1:]
	if !isMath {
		// In text, only one accent goes above a letter, and it must be put on first.
		if len(marks) > 1 && !strings.ContainsRune(accentsBelow, marks[len(marks)-2]) {
			return "", false
		}
		accents = textAccents
		slices.Reverse(marks)
	}
	for _, mark := range marks {
		accent := lookUp(accents, mark)
		if accent == "" {
			return "", false
		}
		if latex = accent + "{" + latex + "}"; mark == ogonek {
			latex = inT1(latex)
		}
	}
	return latex, isMath
}
