// Package reference describes a library for its users, from the descriptions that
// also check its arguments and from the doc comments of its modules.
package reference

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

// An Entry describes one name.
type Entry struct {
	Name      string // "sqrt", "Section", "Response.joint" or "nec15.seismic"
	Group     string // the heading that it stands under
	Signature string // "" for a type
	Doc       string // Markdown
	Members   []Member
}

// A Member is a parameter of a function, or a field of a type.
type Member struct{ Name, Doc string }

const typesGroup = "Types"

// Entries lists a library's built-ins by topic, then its types, each followed by
// its methods, and then the public, documented functions of its modules.
func Entries(library *interp.Library) ([]Entry, error) {
	builtins, err := library.Described()
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for _, b := range builtins {
		entries = append(entries, builtinEntry(b.Topic, "", b))
	}
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Group, b.Group), cmp.Compare(a.Name, b.Name)) })
	for _, class := range slices.SortedStableFunc(slices.Values(library.Classes), func(a, b *interp.Class) int { return cmp.Compare(a.Name, b.Name) }) {
		entry := Entry{Name: class.Name, Group: typesGroup, Doc: class.Doc}
		for _, field := range class.Fields {
			entry.Members = append(entry.Members, Member{field.Name, field.Doc})
		}
		entries = append(entries, entry)
		for _, method := range class.Methods {
			entries = append(entries, builtinEntry(typesGroup, class.Name+".", method))
		}
	}
	for _, module := range library.ModuleNames() {
		functions, err := moduleEntries(library.Modules, module)
		if err != nil {
			return nil, err
		}
		entries = append(entries, functions...)
	}
	return entries, nil
}

func builtinEntry(group, prefix string, b *interp.Builtin) Entry {
	entry := Entry{Name: prefix + b.Name, Group: group, Signature: b.Signature(), Doc: b.Doc}
	for _, p := range b.Parameters {
		doc := p.Doc
		if p.Choices != nil {
			doc += " One of `\"" + strings.Join(p.Choices, "\"`, `\"") + "\"`."
		}
		if p.Range != nil {
			doc += " It must be " + p.Range.Words + "."
		}
		if p.Variadic {
			doc += " Give one argument or several."
		}
		if p.Positional {
			doc += " It may go without its name."
		}
		entry.Members = append(entry.Members, Member{p.Name, strings.TrimSpace(doc)})
	}
	return entry
}

func moduleEntries(modules fs.FS, module string) (entries []Entry, err error) {
	text, err := fs.ReadFile(modules, module+".portico")
	if err != nil {
		return nil, err
	}
	file, faults := lang.Parse(lang.NewSource(module+".portico", string(text)))
	if len(faults) > 0 {
		return nil, faults[0]
	}
	for _, s := range file.Statements {
		declared, ok := s.(*lang.Declaration)
		if !ok || declared.Doc == nil || strings.HasPrefix(declared.Name.Text, "_") {
			continue
		}
		if f, ok := declared.Value.(*lang.Function); ok {
			name, doc := module+"."+declared.Name.Text, declared.Doc.English
			if declared.Doc.Clause != "" {
				doc += " (" + declared.Doc.Clause + ")"
			}
			entries = append(entries, Entry{Name: name, Group: "Module " + module, Signature: name + signatureOf(f), Doc: doc})
		}
	}
	return entries, nil
}

func signatureOf(f *lang.Function) string {
	parameters := make([]string, len(f.Parameters))
	for i, p := range f.Parameters {
		if parameters[i] = p.Name.Text; p.Type != nil {
			parameters[i] += ": " + p.Type.Excerpt()
		}
		if p.Default != nil {
			parameters[i] += " = " + strings.Join(strings.Fields(p.Default.Place().Excerpt()), " ")
		}
	}
	if f.Result == nil {
		return "(" + strings.Join(parameters, ", ") + ")"
	}
	return fmt.Sprintf("(%s) -> %s", strings.Join(parameters, ", "), f.Result.Excerpt())
}
