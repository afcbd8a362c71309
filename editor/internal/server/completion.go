package server

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// offers are completions, the likeliest first, that replace the text from start to the cursor.
type offers struct {
	*request
	start int
	items []protocol.CompletionItem
	seen  map[string]bool
}

func (o *offers) add(text string, kind protocol.CompletionItemKind, detail, doc string) {
	if o.seen[text] {
		return
	}
	o.seen[text] = true
	item := protocol.CompletionItem{
		Label: strings.TrimSpace(text), Kind: kind, Detail: detail, SortText: fmt.Sprintf("%04d", len(o.items)),
		TextEdit: &protocol.TextEdit{Range: rangeOf(lang.Span{Source: o.file.Source, Start: o.start, End: o.offset}), NewText: text},
	}
	if doc != "" {
		item.Documentation = markdown(doc)
	}
	o.items = append(o.items, item)
}

func (o *offers) words(kind protocol.CompletionItemKind, words ...string) {
	for _, word := range words {
		o.add(word, kind, "", "")
	}
}

var (
	statementWords = strings.Fields("let param material section code frame fn for if check show note export import units")
	valueWords     = strings.Fields("true false none if else for in and or not as fn")
	compoundUnits  = strings.Fields("kgf/cm2 kgf/m2 kgf/m kgf/m3 kgf*m kgf*cm tf/m tf/m2 tf/m3 tf*m kN/m kN/m2 kN/m3 kN*m N/mm2 kip/ft kip*ft kip*in m2 cm2 mm2 in2 m3 cm3 cm4 in4 m/s m/s2")
)

func (r *request) completion() (any, error) {
	text := r.file.Source.Text
	c := cursorAt(text, r.offset)
	o := &offers{request: r, start: wordStart(text, r.offset), items: []protocol.CompletionItem{}, seen: map[string]bool{}}
	line := strings.TrimSpace(text[strings.LastIndexByte(text[:o.start], '\n')+1 : o.start])
	call := c.call(text, r.offset)
	switch unit := unitStart(text, r.offset); {
	case c.inComment:
	case c.top().isString():
		o.start = c.top().at + len(c.top().mark)
		o.choices(call, "", true)
	case unit >= 0:
		o.start = unit
		o.words(protocol.CompletionItemKindUnit, slices.Concat(units.Names(), compoundUnits)...)
	case o.start < r.offset && !isName(text[o.start:r.offset]): // a number
	case followsPoint(text, o.start):
		o.fields(r.follow(chainBefore(text, o.start-1)))
	case line == "import":
		o.words(protocol.CompletionItemKindModule, r.standard.library.ModuleNames()...)
	case line == "units":
		o.words(protocol.CompletionItemKindEnumMember, units.SystemNames()...)
	case strings.HasSuffix(line, "->") || call != nil && call.name != "" && declaresParameters(text, c) && !strings.Contains(line[strings.LastIndex(line, ":")+1:], "="):
		o.words(protocol.CompletionItemKindClass, r.standard.library.TypeNames()...)
	default:
		if strings.HasSuffix(line, ":") || strings.HasSuffix(line, "[") {
			o.choices(call, `"`, false)
		}
		o.arguments(call)
		o.names()
		if o.words(protocol.CompletionItemKindKeyword, valueWords...); line == "" && c.top().mark == "{" {
			o.words(protocol.CompletionItemKindKeyword, statementWords...)
		}
	}
	return protocol.CompletionList{Items: o.items}, nil
}

// declaresParameters reports whether the innermost parenthesis follows `fn`, `fn name` or `frame name`.
func declaresParameters(text string, c cursor) bool {
	for _, o := range slices.Backward(c.open) {
		if o.mark == "(" {
			start := wordStart(text, o.at)
			before := strings.TrimRight(text[:start], " ")
			keyword := before[wordStart(before, len(before)):]
			return text[start:o.at] == "fn" || keyword == "fn" || keyword == "frame"
		}
	}
	return false
}

// unitStart returns where the unit that is being written starts, after a number or `as`; or -1.
func unitStart(text string, offset int) int {
	start := len(strings.TrimRightFunc(text[:offset], func(r rune) bool { return isNamePart(r) || strings.ContainsRune("*/^%·²³", r) }))
	written := text[start:offset]
	if unit := strings.TrimLeftFunc(written, unicode.IsDigit); unit != written { // 45cm
		if unit == "" || strings.ContainsAny(unit[:1], "*/^") {
			return -1
		}
		return offset - len(unit)
	}
	before := strings.TrimRight(text[:start], " \t")
	word := before[wordStart(before, len(before)):]
	if len(before) < start && (word == "as" || word != "" && strings.Trim(word, "0123456789e") == "" && !isName(word)) && strings.IndexAny(written, "*/^") != 0 {
		return start
	}
	return -1
}

// parameterAt returns the called function and the place of the parameter at the cursor, which may be -1.
func (r *request) parameterAt(call *site) (*interp.Builtin, int) {
	if call == nil {
		return nil, -1
	}
	f := r.follow(call.callee).function()
	switch {
	case f == nil || len(f.Parameters) == 0:
		return f, -1
	case call.name != "":
		return f, slices.IndexFunc(f.Parameters, func(p interp.Parameter) bool { return p.Name == normalized(call.name) })
	case call.given == nil && f.Parameters[0].Variadic:
		return f, 0
	case call.given == nil && call.positional < len(f.Parameters):
		return f, call.positional
	}
	return f, -1
}

func (o *offers) choices(call *site, quote string, suggested bool) {
	f, i := o.parameterAt(call)
	if i < 0 {
		return
	}
	choices := f.Parameters[i].Choices
	if suggest := f.Parameters[i].Suggest; suggest != nil && suggested {
		choices = suggest()
	}
	for _, choice := range choices {
		o.add(quote+choice+quote, protocol.CompletionItemKindEnumMember, "", "")
	}
}

func (o *offers) arguments(call *site) {
	f, _ := o.parameterAt(call)
	if f == nil || call.started {
		return
	}
	for i, p := range f.Parameters {
		if !slices.Contains(call.given, p.Name) && (i >= call.positional || p.Default != "") {
			o.add(p.Name+": ", protocol.CompletionItemKindProperty, parameterLabel(p), parameterDoc(p))
		}
	}
}

func (o *offers) declared(v *view, name *lang.Name) {
	s, kind := subject{view: v, declared: name}, protocol.CompletionItemKindVariable
	if s.module() != nil {
		kind = protocol.CompletionItemKindModule
	} else if s.function() != nil {
		kind = protocol.CompletionItemKindFunction
	}
	o.add(name.Text, kind, s.heading(), docOf(s.declaration()))
}

func (o *offers) names() {
	for _, name := range o.visible(o.offset) {
		o.declared(o.view, name)
	}
	builtins := o.standard.builtins()
	for _, name := range slices.Sorted(maps.Keys(builtins)) {
		kind := protocol.CompletionItemKindFunction
		if builtins[name].Constant != nil {
			kind = protocol.CompletionItemKindConstant
		}
		o.add(name, kind, builtins[name].Signature(), builtins[name].Doc)
	}
}

func (o *offers) fields(of subject) {
	if module := of.module(); module != nil {
		for _, name := range membersOf(module) {
			o.declared(of.view, name)
		}
	}
	if of.class != nil {
		for _, f := range of.class.Fields {
			o.add(f.Name, protocol.CompletionItemKindField, "", f.Doc)
		}
		for _, m := range of.class.Methods {
			o.add(m.Name, protocol.CompletionItemKindMethod, m.Signature(), m.Doc)
		}
	}
	if of.probe != nil {
		for _, name := range of.probe.Fields() {
			if isName(name) && wordStart(name, len(name)) == 0 {
				o.add(name, protocol.CompletionItemKindField, "", "")
			}
		}
	}
}
