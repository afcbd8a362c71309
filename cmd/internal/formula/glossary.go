package formula

import (
	"cmp"
	_ "embed"
	"strings"
	"sync"
)

//go:embed glossary.txt
var glossaryText string

// A term is how to set a name that the standard modules use.
type term struct{ symbol, spanish string }

var glossary = sync.OnceValue(func() map[string]term {
	terms := map[string]term{}
	for line := range strings.Lines(glossaryText) {
		if name, rest, ok := strings.Cut(line, ":"); ok && !strings.HasPrefix(line, "#") {
			spanish, symbol, _ := strings.Cut(rest, "=")
			terms[name] = term{strings.TrimSpace(symbol), strings.TrimSpace(spanish)}
		}
	}
	return terms
})

// symbolFor returns the name that stands for one of a standard module, which is often itself.
func symbolFor(name string) string {
	name = strings.TrimLeft(name, "_")
	return strings.ReplaceAll(cmp.Or(glossary()[name].symbol, name), "_", "")
}

func inWords(name, language string) string {
	name = strings.TrimLeft(name, "_")
	if spanish := glossary()[name].spanish; language == "es" && spanish != "" {
		return spanish
	}
	return strings.ReplaceAll(name, "_", " ")
}

// name sets a name. One of the user's stays as it is written; one of a standard module takes its usual symbol, or else the reader's language.
func (t translator) name(text string) *Node {
	if !t.standard {
		return symbol(text)
	}
	text = strings.TrimLeft(text, "_")
	known, isKnown := glossary()[text]
	if glossary()[known.symbol].spanish != "" {
		return leaf(words, inWords(known.symbol, t.language))
	} else if known.symbol != "" && (!t.crowded[text] || known.spanish == "") {
		head, tail, _ := strings.Cut(known.symbol, "_")
		return t.lowering(head, tail)
	}
	if n := symbol(text); isKnown || n.kind == words {
		return leaf(words, inWords(text, t.language))
	}
	head, tail, _ := strings.Cut(text, "_")
	if _, isWord := glossary()[tail]; !isWord {
		return symbol(text)
	}
	return t.lowering(head, tail)
}

func (t translator) lowering(head, tail string) *Node {
	base := symbol(head)
	if strings.HasSuffix(head, "′") {
		base = leaf(variable, head)
	}
	if tail == "" {
		return base
	}
	return lowered(base, leaf(words, cmp.Or(greek[tail], inWords(tail, t.language))))
}
