package reference

import (
	"fmt"
	"regexp"
	"strings"
)

const introduction = `# Library reference

Every built-in, type and standard module. A parameter with a default is optional and must be given by name.
[SPEC.md](../SPEC.md) explains the language and its types.

<!-- Generated: go test ./cmd/internal/reference -update -->
`

// Page returns the whole reference as Markdown.
func Page(entries []Entry) string {
	var contents, body strings.Builder
	for i, entry := range entries {
		if i == 0 || entry.Group != entries[i-1].Group {
			fmt.Fprintf(&contents, "\n- [%s](#%s)", entry.Group, anchor(entry.Group))
			fmt.Fprintf(&body, "\n## %s\n", entry.Group)
		}
		body.WriteString("\n" + entry.Markdown())
	}
	return introduction + contents.String() + "\n" + body.String()
}

var notInAnchor = regexp.MustCompile(`[^\pL\d_ -]`)

func anchor(heading string) string {
	return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
}

// Markdown returns the entry's part of the page.
func (e Entry) Markdown() string {
	text := "### " + e.Name + "\n\n"
	if e.Signature != "" {
		text += "```text\n" + wrapped(e.Signature) + "\n```\n\n"
	}
	if text += e.Doc + "\n"; e.Members != nil {
		text += "\n"
	}
	for _, member := range e.Members {
		text += fmt.Sprintf("- `%s`: %s\n", member.Name, member.Doc)
	}
	return text
}

// wrapped breaks a long signature at its commas.
func wrapped(signature string) string {
	const width = 100
	lines := []string{""}
	for _, piece := range strings.SplitAfter(signature, ", ") {
		if last := &lines[len(lines)-1]; *last != "" && len(*last)+len(piece) > width {
			*last = strings.TrimRight(*last, " ")
			lines = append(lines, "  ")
		}
		lines[len(lines)-1] += piece
	}
	return strings.Join(lines, "\n")
}
