package server

import (
	"cmp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A doc comment is anyone's text, and must not make an editor fetch a picture or obey markup.
var inert = strings.NewReplacer("![", `!\[`, "](", `]\(`, "<", `\<`)

func markdown(text string) protocol.MarkupContent {
	return protocol.MarkupContent{Kind: protocol.Markdown, Value: inert.Replace(text)}
}

func clipped(text string, most int) string {
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}

func parameterLabel(p interp.Parameter) string {
	if p.Default == "" {
		return p.Name + ": " + p.Type
	}
	return p.Name + ": " + p.Type + " = " + p.Default
}

func parameterDoc(p interp.Parameter) string {
	if p.Choices == nil {
		return p.Doc
	}
	return strings.TrimSpace(p.Doc + ` One of "` + strings.Join(p.Choices, `", "`) + `".`)
}

// heading is the subject's declaration in one line, or "".
func (s subject) heading() string {
	switch f := cmp.Or(s.function(), s.builtin); {
	case f != nil:
		return f.Signature()
	case s.declared == nil:
		return ""
	}
	switch declarer := s.view.declarers[s.declared].(type) {
	case nil:
	case *lang.Function:
		for _, p := range declarer.Parameters {
			if p.Name == s.declared && p.Type != nil {
				return p.Name.Text + ": " + oneLine(p.Type)
			}
		}
	default:
		first, _, _ := strings.Cut(declarer.Place().Excerpt(), "\n")
		return clipped(strings.TrimSuffix(strings.TrimSpace(first), "{"), 160)
	}
	return s.declared.Text
}

// value returns "" unless the present text has been run.
func (s subject) value(most int) string {
	if s.probe == nil || !s.current || s.function() != nil {
		return ""
	}
	return clipped(document.Text(s.probe.Datum(), "en"), most)
}

// wordAtCursor returns the word that the cursor touches, and what it stands for.
func (r *request) wordAtCursor() (lang.Span, subject) {
	text := r.file.Source.Text
	at := lang.Span{Source: r.file.Source, Start: wordStart(text, r.offset), End: len(text) - len(strings.TrimLeftFunc(text[r.offset:], isNamePart))}
	if declared := r.Declarations[r.nameAt(r.offset)]; declared != nil {
		return at, r.subjectOf(r.view, declared)
	}
	if c := cursorAt(text, at.End); c.inComment || c.top().isString() || unitStart(text, at.End) >= 0 || strings.HasPrefix(text[at.End:], ":") {
		return at, subject{}
	}
	return at, r.follow(chainBefore(text, at.End))
}

func (r *request) hover() (any, error) {
	text := r.file.Source.Text
	at, s := r.wordAtCursor()
	heading, doc := s.heading(), cmp.Or(docOf(s.declaration()), s.doc)
	if s.builtin != nil && doc == "" {
		doc = s.builtin.Doc
	}
	if c := cursorAt(text, at.End); strings.HasPrefix(text[at.End:], ":") && c.top().mark == "(" && !c.inComment {
		if f, i := r.parameterAt(c.call(text, at.End+1)); i >= 0 {
			heading, doc = parameterLabel(f.Parameters[i]), parameterDoc(f.Parameters[i])
		}
	}
	var code []string
	if heading != "" {
		code = append(code, heading)
	}
	if value := s.value(400); value != "" && !strings.HasSuffix(heading, "= "+value) {
		code = append(code, "= "+value)
	}
	contents := markdown(doc)
	if code != nil {
		contents.Value = strings.TrimSpace("```portico\n" + strings.Join(code, "\n") + "\n```\n\n" + contents.Value)
	} else if doc == "" {
		return nil, nil
	}
	return protocol.Hover{Contents: contents, Range: new(rangeOf(at))}, nil
}

func (r *request) signatureHelp() (any, error) {
	text := r.file.Source.Text
	f, active := r.parameterAt(cursorAt(text, r.offset).call(text, r.offset))
	if f == nil {
		return nil, nil
	}
	// Parameters go by their place in the label, since "h: Length" is also part of "depth: Length".
	parameters, start := []any{}, columns(f.Name+"(")
	for _, p := range f.Parameters {
		end := start + columns(parameterLabel(p))
		parameters, start = append(parameters, map[string]any{"label": [2]int{start, end}, "documentation": markdown(parameterDoc(p))}), end+len(", ")
	}
	if active < 0 {
		active = len(parameters)
	}
	signature := map[string]any{"label": f.Signature(), "documentation": markdown(f.Doc), "parameters": parameters}
	return map[string]any{"signatures": []any{signature}, "activeSignature": 0, "activeParameter": active}, nil
}

type inlayHint struct {
	Position    protocol.Position `json:"position"`
	Label       string            `json:"label"`
	PaddingLeft bool              `json:"paddingLeft"`
}

func (r *request) inlayHints() (any, error) {
	hints := []inlayHint{}
	for _, statement := range r.file.Statements {
		d, ok := statement.(*lang.Declaration)
		if !ok || !slices.Contains([]string{"let", "param", "export"}, d.Keyword) {
			continue
		}
		end := positionOf(d.Source, d.End)
		if end.Line < r.Range.Start.Line || end.Line > r.Range.End.Line {
			continue
		}
		switch d.Value.(type) {
		case *lang.Number, *lang.Constant, *lang.Function:
			continue
		}
		s := r.subjectOf(r.view, d.Name)
		if value := s.value(60); value != "" && s.class == nil && value != strings.Trim(oneLine(d.Value), `"`) {
			hints = append(hints, inlayHint{end, "= " + value, true})
		}
	}
	return hints, nil
}
