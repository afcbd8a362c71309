package lang

import "strings"

// A level is the inside of a pair of brackets, or the file. Its numbers are depths of indentation.
type level struct {
	outer      int  // of the line that opened it
	item       int  // of the line on which the current statement or item starts
	head       int  // of the line of the last `if`, `for` or `fn`, where its block closes
	statements bool // it is a block
	items      bool // commas part it
	startsIf   bool // the current statement or item starts with `if`
}

type layout struct {
	text   strings.Builder
	levels []*level
	depth  int // of the current line
}

func layOut(words []*word) string {
	l := &layout{levels: []*level{{outer: -1, statements: true}}}
	closers, open := map[*word]*word{}, []*word{}
	for _, w := range words {
		if w.opens() {
			open = append(open, w)
		} else if w.closes() {
			closers[open[len(open)-1]], open = w, open[:len(open)-1]
		}
	}
	var last *word
	for _, w := range words {
		in := l.levels[len(l.levels)-1]
		first := last == nil || last.opens() || w.startsStatement || in.items && last.symbol == ","
		if last == nil || w.breaks() || w.text == "" {
			l.startLine(last, w, in, in.depthOf(w, first))
		} else if spaced(last, w, in) {
			l.text.WriteByte(' ')
		}
		l.text.WriteString(w.text)
		if first {
			in.item, in.head, in.startsIf = l.depth, l.depth, w.symbol == "if"
		}
		switch {
		case w.opensBlock():
			l.levels = append(l.levels, &level{outer: in.head, statements: true})
		case w.opens():
			l.levels = append(l.levels, &level{outer: l.depth, items: closers[w].holdsItems})
		case w.closes():
			l.levels, l.depth = l.levels[:len(l.levels)-1], min(l.depth, in.outer)
		case w.symbol == "if" || w.symbol == "else" || w.symbol == "for" || w.symbol == "fn":
			in.head = l.depth
		}
		last = w
	}
	return l.text.String()
}

// depthOf returns the indentation of a line that starts with a word.
func (in *level) depthOf(w *word, first bool) int {
	switch {
	case w.closes():
		return in.outer
	case first, !in.statements && !in.items:
		return in.outer + 1
	case w.symbol == "else" && in.startsIf:
		return max(in.outer+1, in.item)
	}
	return max(in.outer, in.item) + 1
}

// startLine ends the current line, and writes the comments before a word. One blank line
// stays where there were some, but not next to a bracket or to either end of the file.
func (l *layout) startLine(last, w *word, in *level, depth int) {
	lines, atTop, blank := w.gap, last == nil || last.opens(), false
	if last != nil {
		if lines[0] != "" {
			l.text.WriteString(" " + lines[0])
			atTop = false // the blank line may be what parts a doc comment from a declaration
		}
		l.text.WriteByte('\n')
		lines = lines[1:]
	}
	indent := func(depth int) {
		if blank && !atTop {
			l.text.WriteByte('\n')
		}
		l.text.WriteString(strings.Repeat("  ", depth))
		atTop, blank = false, false
	}
	for i, comment := range lines {
		if comment != "" {
			indent(max(depth, in.outer+1))
			l.text.WriteString(comment + "\n")
		} else if i < len(lines)-1 {
			blank = true
		}
	}
	blank = blank && !w.closes() && w.text != ""
	indent(depth)
	l.depth = depth
}

var (
	tightAfter  = wordSet("( [ . .. ... ^")
	tightBefore = wordSet(") ] . .. ^ , : ?")
)

// spaced reports whether a space parts two words of a line.
func spaced(last, w *word, in *level) bool {
	measure := last.kind == tokenNumber || last.kind == tokenUnit
	switch {
	case last.symbol == "{" || w.symbol == "}":
		return in.statements
	case w.symbol == "." && measure: // or it would become part of the number or the unit
		return true
	case last.prefix || tightAfter[last.symbol] || tightBefore[w.symbol] || w.text == "°" && measure:
		return false
	case w.symbol == "(" || w.symbol == "[":
		return last.symbol != "" && last.symbol != "fn" && !last.closes()
	}
	return true
}
