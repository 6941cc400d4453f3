package markup

import "testing"

func TestLaTeXReadsAsItsText(t *testing.T) {
	for text, want := range map[string]string{
		`\input{a} 5% & #1 $x_y$`: `\textbackslash{}input\{a\} 5\% \& \#1 \$x\_y\$`,
		"[a] *b":                  "{[}a] {*}b",
		"a--b\n\n<c>":             `a-{}-b  \textless{}c\textgreater{}`,
		"q̃ ≤ ½":                  `$\tilde{q}$ $\leq$ $\frac12$`,
		"η₂/2 10⁻¹²":              `$\eta {}_{2}$/2 10${}^{-12}$`,
		"ρο":                      `$\rho o$`,
		"Győr, Coruña":            `Gy\H{o}r, Coru\~{n}a`,
		"Corun\u0303a":            `Coru\~{n}a`,
		"Łęczna":                  `\L{}{\fontencoding{T1}\selectfont\k{e}}czna`,
		"Việt ế":                  `Vi\d{\^{e}}t ế`,
		"a ≠ b":                   `a $\neq$ b`,
		"東京_й":                    `東京\_й`,
		"%\u0303 \\\u0303":        "\\%\u0303 \\textbackslash{}\u0303",
	} {
		if got := latexText(text); got != want {
			t.Errorf("%q became %s, want %s", text, got, want)
		}
	}
}

func TestLaTeXSetsNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"3e-07": `$3\times10^{-7}$`, "-1.50000e+20": `$-1.50000\times10^{20}$`, "-0.5": "$-0.5$", "12": "$12$",
		"+Inf": `$\infty$`, "-Inf": `$-\infty$`, "NaN": "NaN", "true": "true", "never": "never",
	} {
		if got := latexNumber(text); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
}

func TestMarkdownReadsAsItsText(t *testing.T) {
	for text, want := range map[string]string{
		`a|b\|c`:            `a\|b&#92;\|c`,
		"a\r\nb\rc":         "a<br>b c",
		"<b>&amp;":          "&lt;b>&amp;amp;",
		"*a* _b_ q_tilde":   `\*a\* \_b\_ q_tilde`,
		"![a](b) `c` ~~d~~": "!\\[a\\](b) \\`c\\` \\~\\~d\\~\\~",
		"$5":                `\$5`,
		"$x$":               `<span>\$</span>x<span>\$</span>`,
	} {
		if got := markdownText(text); got != want {
			t.Errorf("%q became %s, want %s", text, got, want)
		}
	}
}
