package formula

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

var greek = map[string]string{
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eps": "ε", "zeta": "ζ", "eta": "η", "theta": "θ", "kappa": "κ",
	"lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
	"Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}

// symbol writes a name as an engineer would by hand: phi_p is φ with p below, Mn is M with n
// below, and phi_Mn is φ beside that. A name made of words stays as it is.
func symbol(name string) *Node {
	name = strings.TrimLeft(name, "_")
	head, tail, _ := strings.Cut(name, "_")
	stem := strings.TrimRightFunc(head, unicode.IsDigit)
	if letter, ok := greek[stem]; ok {
		head = letter + head[len(stem):]
	}
	first, size := utf8.DecodeRuneInString(head)
	rest := head[size:]
	if following := strings.TrimPrefix(rest+"_"+tail, "_"); unicode.Is(unicode.Greek, first) && startsUpper(following) && len(following) > 1 {
		return join(row, leaf(variable, string(first)), symbol(strings.TrimSuffix(following, "_")))
	}
	letters := utf8.RuneCountInString(strings.TrimRightFunc(rest, unicode.IsDigit))
	isShort := letters <= 1 && !slices.Contains([]string{"at", "by", "cm", "in", "mm", "is", "no", "of", "on", "to", "up"}, head) ||
		letters == 2 && !strings.ContainsAny(head, "aeiou") || unicode.IsUpper(first) && (rest == "max" || rest == "min")
	if !isShort || name == "" || startsUpper(rest) && unicode.IsUpper(first) || strings.Contains(tail, "_") && len(tail) > 7 {
		return leaf(words, name)
	}
	if letter, ok := greek[tail]; ok {
		tail = letter
	}
	base := leaf(variable, string(first))
	if tail == "star" && rest == "" {
		return join(power, base, leaf(words, "*"))
	}
	below := strings.Trim(rest+","+strings.ReplaceAll(tail, "_", ","), ",")
	if below == "" {
		return base
	}
	return join(subscript, base, leaf(words, below))
}

func startsUpper(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsUpper(first)
}

// LastName returns the name that ends a path such as d.building.weight, or "" for any other expression.
func LastName(expression string) string {
	if strings.ContainsFunc(expression, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' }) {
		return ""
	}
	return expression[strings.LastIndex(expression, ".")+1:]
}
