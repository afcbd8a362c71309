package lang

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Format returns a source in the canonical layout, or the errors of one that does not parse. It
// settles spaces, indentation, blank lines, closing brackets and last commas. It keeps comments, the
// spelling of every word, and the author's breaks between items, and it never wraps a line.
func Format(source *Source) (string, []*Diagnostic) {
	file, faults := Parse(source)
	if len(faults) > 0 {
		return "", faults
	}
	words := wordsOf(source)
	markRoles(file, words)
	text := layOut(settleBrackets(words))
	if first, _, _ := strings.Cut(source.Text, "\n"); strings.HasSuffix(first, "\r") {
		text = strings.ReplaceAll(text, "\n", "\r\n") // or a checkout on Windows would never be formatted
	}
	// A space can decide what a word is, so the outcome is read back before anyone saves it.
	after := NewSource(source.Name, text)
	if _, faults := Parse(after); len(faults) > 0 || !slices.Equal(essence(words), essence(wordsOf(after))) {
		return "", []*Diagnostic{Errorf(Span{source, 0, 0}, "this file cannot be formatted without changing what it says").
			WithHelp("this is a defect in Portico; please report it")}
	}
	return text, nil
}

// A word is a token, or a whole string, with the comments and line breaks before it.
type word struct {
	kind       lexer.TokenType
	text       string
	symbol     string // as the grammar knows a keyword or a symbol
	start, end int

	// gap has the comment, or "", of each line that the space before the word touches.
	// So its length is 1 when the word goes on with a line.
	gap []string

	startsStatement bool
	prefix          bool // a unary minus
	holdsItems      bool // a closing bracket before which a comma may stand
}

func (w *word) breaks() bool { return len(w.gap) > 1 }
func (w *word) opens() bool  { return w.symbol == "(" || w.symbol == "[" || w.symbol == "{" }
func (w *word) closes() bool { return w.symbol == ")" || w.symbol == "]" || w.symbol == "}" }

func (w *word) opensBlock() bool { return w.symbol == "{" && w.kind != tokenRecord }

func (w *word) commented() bool {
	return slices.ContainsFunc(w.gap, func(comment string) bool { return comment != "" })
}

// wordsOf ends with an empty word, which holds the last comments.
func wordsOf(source *Source) (words []*word) {
	tokens, end := scan(source).tokens, 0
	add := func(w *word) {
		w.text = strings.ReplaceAll(source.Text[w.start:w.end], "\r\n", "\n")
		for line := range strings.SplitSeq(source.Text[end:w.start], "\n") {
			w.gap = append(w.gap, strings.TrimFunc(line, isBlank))
		}
		words, end = append(words, w), w.end
	}
	for i := 0; i < len(tokens); i++ {
		t := &tokens[i]
		w := &word{kind: t.Type, start: t.Pos.Offset, startsStatement: i == 0 || tokens[i-1].Type == tokenNewline}
		switch t.Type {
		case tokenNewline:
			continue
		case tokenQuote:
			depth := 0 // of the values in the string, which may hold strings of their own
			for i++; i < len(tokens)-1 && (depth > 0 || tokens[i].Type != tokenQuote); i++ {
				depth += map[string]int{"{": 1, "}": -1}[tokens[i].Value]
			}
		case tokenKeyword, tokenSymbol, tokenRecord:
			w.symbol = t.Value
		}
		w.end = tokenEnd(&tokens[i])
		add(w)
	}
	add(&word{start: len(source.Text), end: len(source.Text), startsStatement: true})
	return words
}

// markRoles tells the words what only the tree knows.
func markRoles(file *File, words []*word) {
	negations, itemEnds := map[int]bool{}, map[int]bool{}
	for _, s := range file.Statements {
		Walk(s, func(n Node) bool {
			switch n := n.(type) {
			case *Unary:
				negations[n.Start] = n.Operator == "-"
			case *List, *Record, *Call:
				itemEnds[n.Place().End] = true
			}
			return true
		})
	}
	for _, w := range words {
		w.prefix, w.holdsItems = negations[w.start], itemEnds[w.end]
	}
}

// essence is what formatting must leave as it is.
func essence(words []*word) (kept []string) {
	for i, w := range words {
		if w.symbol != "," || !words[i+1].closes() && words[i+1].symbol != "," {
			kept = append(kept, w.text)
		}
	}
	return kept
}

// settleBrackets makes each closing bracket follow its opening one. If that ends its line, the
// closing one starts a line, after a last comma. If not, it follows the last item, with no comma.
func settleBrackets(words []*word) (settled []*word) {
	type pair struct {
		opener    int // in settled
		breaksOwn bool
	}
	var open []pair
	for _, w := range words {
		if n := len(settled); n > 0 {
			switch last := settled[n-1]; {
			case w.commented():
			case w.symbol == "else" && last.breaks(), w.symbol == "," && !last.commented():
				w.gap = w.gap[:1]
			}
		}
		if len(open) > 0 && w.breaks() {
			open[len(open)-1].breaksOwn = true
		}
		if w.closes() {
			p := open[len(open)-1]
			open, settled = open[:len(open)-1], closeBracket(settled, p.opener, p.breaksOwn, w)
		} else if w.opens() {
			open = append(open, pair{opener: len(settled)})
		}
		settled = append(settled, w)
	}
	return settled
}

func closeBracket(settled []*word, at int, breaksOwn bool, closer *word) []*word {
	opener, last := settled[at], len(settled)-1
	if at > 0 && opener.symbol == "(" && (settled[at-1].kind == tokenName || settled[at-1].symbol == "fn") {
		closer.holdsItems = true // parameters
	}
	if at < last && opener.opensBlock() && breaksOwn && !settled[at+1].breaks() {
		settled[at+1].gap = []string{"", ""}
	}
	switch spread := at < last && settled[at+1].breaks(); {
	case spread && !closer.breaks():
		closer.gap = []string{"", ""}
	case !spread && !closer.commented():
		closer.gap = closer.gap[:1]
	}
	for ; settled[last].symbol == "," && !settled[last].commented(); last-- {
		settled = settled[:last]
	}
	if at < last && closer.breaks() && closer.holdsItems && settled[last].symbol != "," {
		settled = append(settled, &word{kind: tokenSymbol, text: ",", symbol: ",", gap: []string{""}})
	}
	return settled
}
