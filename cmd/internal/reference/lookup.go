package reference

import (
	"slices"
	"strings"
)

// Names lists the entries' names.
func Names(entries []Entry) []string {
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name
	}
	return names
}

// Lookup returns the text about a name, a module or a topic, or "" if there is none. With no name it lists them all.
func Lookup(entries []Entry, name string) string {
	if name == "" {
		return index(entries)
	}
	owner, last, _ := strings.Cut(name, ".")
	for _, matches := range []func(Entry) bool{
		func(e Entry) bool { return e.Name == name || strings.HasPrefix(e.Name, name+".") },
		func(e Entry) bool { return strings.EqualFold(e.Name, name) || strings.EqualFold(e.Group, name) },
		func(e Entry) bool { return strings.HasSuffix(e.Name, "."+name) },
		func(e Entry) bool {
			return e.Name == owner && slices.ContainsFunc(e.Members, func(m Member) bool { return m.Name == last })
		},
	} {
		var found []string
		for _, e := range entries {
			if matches(e) {
				found = append(found, e.plain())
			}
		}
		if found != nil {
			return strings.Join(found, "\n")
		}
	}
	return ""
}

func index(entries []Entry) string {
	var text strings.Builder
	for len(entries) > 0 {
		n := slices.IndexFunc(entries, func(e Entry) bool { return e.Group != entries[0].Group })
		if n < 0 {
			n = len(entries)
		}
		text.WriteString(entries[0].Group + "\n  " + wrapped(strings.Join(Names(entries[:n]), ", ")) + "\n")
		entries = entries[n:]
	}
	return text.String()
}

// plain is Markdown for a terminal.
func (e Entry) plain() string {
	title := e.Name
	if owner, _, isMethod := strings.Cut(e.Name, "."); isMethod && !strings.HasPrefix(e.Signature, e.Name) {
		title = owner + "." + e.Signature
	} else if e.Signature != "" {
		title = e.Signature
	}
	text := wrapped(title) + "\n\n    " + e.Doc + "\n"
	if e.Members != nil {
		text += "\n"
	}
	for _, member := range e.Members {
		text += "    " + member.Name + ": " + member.Doc + "\n"
	}
	return text
}
