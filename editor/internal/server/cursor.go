package server

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A cursor is what the text alone says of a place, since a half-written statement has no tree.
type cursor struct {
	inComment bool
	open      []opening // brackets and quotes, the innermost last
}

type opening struct {
	mark      string // "(", "[", "{", `"` or `"""`
	at        int
	arguments []int // where each item starts
}

func (o opening) isString() bool { return o.mark[0] == '"' }

func cursorAt(text string, offset int) (c cursor) {
	for i := 0; i < offset; i++ {
		rest, top := text[i:offset], c.top()
		push := func(mark string) {
			c.open = append(c.open, opening{mark, i, []int{i + len(mark)}})
			i += len(mark) - 1
		}
		switch {
		case c.inComment:
			c.inComment = rest[0] != '\n'
		case top.isString() && (strings.HasPrefix(rest, top.mark) || rest[0] == '\n' && top.mark == `"`):
			c.open, i = c.open[:len(c.open)-1], i+len(top.mark)-1
		case top.isString() && strings.HasPrefix(rest, "{{"):
			i++
		case top.isString() && rest[0] != '{':
		case strings.HasPrefix(rest, `"""`):
			push(`"""`)
		case strings.IndexByte(`([{"`, rest[0]) >= 0:
			push(rest[:1])
		case rest[0] == '#':
			c.inComment = true
		case rest[0] == ',' && len(c.open) > 0:
			c.open[len(c.open)-1].arguments = append(top.arguments, i+1)
		case rest[0] == '}': // it also ends the brackets that were left open inside it
			for closed := false; !closed && len(c.open) > 0; c.open = c.open[:len(c.open)-1] {
				closed = c.top().mark == "{"
			}
		case (rest[0] == ')' || rest[0] == ']') && top.mark != "{":
			c.open = c.open[:len(c.open)-1]
		}
	}
	return c
}

// top takes the file for a block.
func (c cursor) top() opening {
	if len(c.open) == 0 {
		return opening{mark: "{"}
	}
	return c.open[len(c.open)-1]
}

// A site is a call that is being written.
type site struct {
	callee     []string
	positional int      // how many arguments without names come before the cursor's
	given      []string // the names before it
	name       string   // that of the cursor's argument, or ""
	started    bool     // the cursor's argument has more than one word
}

// call returns the innermost call around the cursor, or nil.
func (c cursor) call(text string, offset int) *site {
	for depth, o := range slices.Backward(c.open) {
		callee := chainBefore(text, o.at)
		if o.mark != "(" || callee == nil {
			continue
		}
		s := &site{callee: callee, started: depth < len(c.open)-1}
		for i, start := range o.arguments {
			written := withoutLeadingComments(text[start:offset])
			rest := strings.TrimLeftFunc(written, isNamePart)
			name := ""
			if strings.HasPrefix(strings.TrimLeft(rest, " "), ":") {
				name = written[:len(written)-len(rest)]
			}
			switch {
			case i == len(o.arguments)-1:
				s.name, s.started = name, s.started || rest != ""
			case name == "":
				s.positional++
			default:
				s.given = append(s.given, name)
			}
		}
		return s
	}
	return nil
}

func withoutLeadingComments(text string) string {
	for text = strings.TrimLeftFunc(text, unicode.IsSpace); strings.HasPrefix(text, "#"); text = strings.TrimLeftFunc(text, unicode.IsSpace) {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

func isNamePart(r rune) bool {
	return r == '_' || r == '∆' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.Is(unicode.Mn, r)
}

func wordStart(text string, end int) int { return len(strings.TrimRightFunc(text[:end], isNamePart)) }

func isName(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return word != "" && !unicode.IsDigit(first)
}

// chainBefore cuts what ends at an offset, such as `quake.x.stories[2]`, into its names and its
// bracketed parts. It returns nil unless that starts with a name.
func chainBefore(text string, end int) (steps []string) {
	for end > 0 {
		start := wordStart(text, end)
		if last := text[end-1]; last == ')' || last == ']' {
			for depth := 0; start == end || depth > 0; {
				if start--; start < 0 {
					return nil
				}
				depth += strings.Count(")]", text[start:start+1]) - strings.Count("([", text[start:start+1])
			}
			steps, end = append(steps, text[start:end]), start
			continue
		} else if !isName(text[start:end]) {
			return nil
		}
		if steps = append(steps, text[start:end]); !followsPoint(text, start) {
			slices.Reverse(steps)
			return steps
		}
		end = start - 1
	}
	return nil
}

func followsPoint(text string, at int) bool {
	return strings.HasSuffix(text[:at], ".") && !strings.HasSuffix(text[:at], "..")
}
