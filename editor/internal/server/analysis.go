package server

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// After an edit the names are resolved at a tenth of this, and the script is run at the whole.
const typingPause = 500 * time.Millisecond

// An analysis is what is known of an open script. The server's mutex guards it.
type analysis struct {
	cancel   context.CancelFunc
	cache    *interp.Cache
	texts    workspace
	inputs   map[string]bool // nil until it has run or failed to
	findings []finding
	probes   map[global]interp.Probe // of the last run, which still serve completion after an edit
	current  bool                    // the probes are of the present text
}

// A global is a top-level name, which is the same from one version of a file to the next.
type global struct{ path, name string }

type finding struct {
	path string
	protocol.Diagnostic
	fix string
}

// analyze starts again on each open script that reads a file, or may.
func (s *server) analyze(ctx context.Context, changed string, pause time.Duration) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if a, open := s.analyses[changed], s.texts.open[changed] != nil; a != nil && !open {
		a.cancel()
		delete(s.analyses, changed)
		s.publish(a.texts)
	} else if a == nil && open && s.standard.moduleAt(changed) == "" {
		s.analyses[changed] = &analysis{cancel: func() {}, cache: &interp.Cache{}}
	}
	for path, a := range s.analyses {
		if a.texts = s.texts; a.inputs != nil && !a.inputs[changed] && path != changed {
			continue
		}
		a.cancel()
		own, cancel := context.WithCancel(ctx)
		a.cancel, a.inputs, a.current = cancel, nil, false
		go s.examine(own, s.texts, path, a, pause)
	}
}

func (s *server) optionsFor(texts workspace) interp.Options {
	options := s.options
	options.ReadFile = texts.read
	return options
}

func (s *server) examine(ctx context.Context, texts workspace, path string, a *analysis, pause time.Duration) {
	waited := func(d time.Duration) bool {
		select {
		case <-ctx.Done():
		case <-time.After(d):
		}
		return ctx.Err() == nil
	}
	report := func(result *interp.Result, last bool) {
		findings := findingsOf(texts, path, result)
		s.locked(func() {
			if ctx.Err() == nil {
				a.take(result, findings, last)
				s.publish(a.texts)
			}
		})
	}
	if !waited(pause / 10) {
		return
	}
	options := s.optionsFor(texts)
	vetted := interp.Vet(path, options)
	if report(vetted, vetted.HasErrors()); vetted.HasErrors() || !waited(pause-pause/10) {
		return
	}
	options.Cache, options.Probe = a.cache, true
	result, err := interp.Run(ctx, path, options)
	if err != nil {
		return
	}
	if report(result, true); s.refreshHints {
		var id int32
		s.locked(func() { s.calls++; id = s.calls })
		s.send(jsonrpc2.NewCall(jsonrpc2.NewNumberID(id), "workspace/inlayHint/refresh", struct{}{}))
	}
}

func (a *analysis) take(result *interp.Result, findings []finding, last bool) {
	if a.findings = findings; last {
		a.inputs = map[string]bool{}
		for _, input := range result.Inputs {
			a.inputs[input.Path] = true
		}
	}
	if result.Probes != nil {
		a.probes, a.current = map[global]interp.Probe{}, true
		for name, probe := range result.Probes {
			a.probes[global{name.Source.Name, name.Text}] = probe
		}
	}
}

// publish sends each file what all the open scripts say of it. The caller holds the mutex.
func (s *server) publish(texts workspace) {
	byPath := map[string][]protocol.Diagnostic{}
	for path := range s.published {
		byPath[path] = []protocol.Diagnostic{}
	}
	type identity struct {
		path, message string
		at            protocol.Range
	}
	seen := map[identity]bool{}
	for _, script := range slices.Sorted(maps.Keys(s.analyses)) {
		if a := s.analyses[script]; byPath[script] == nil && (a.findings != nil || a.inputs != nil) {
			byPath[script] = []protocol.Diagnostic{}
		}
		for _, f := range s.analyses[script].findings {
			if key := (identity{f.path, f.Message, f.Range}); !seen[key] {
				seen[key], byPath[f.path] = true, append(byPath[f.path], f.Diagnostic)
			}
		}
	}
	clear(s.published)
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		if len(byPath[path]) > 0 {
			s.published[path] = true
		}
		s.send(jsonrpc2.NewNotification(protocol.MethodTextDocumentPublishDiagnostics,
			protocol.PublishDiagnosticsParams{URI: texts.uriOf(path), Diagnostics: byPath[path]}))
	}
}

func inUserFile(at lang.Span) bool { return at.Source != nil && interp.StandardPath(at.Source) == "" }

func placed(script string, at lang.Span, severity protocol.DiagnosticSeverity, message string) finding {
	f := finding{path: script, Diagnostic: protocol.Diagnostic{Severity: severity, Source: "portico", Message: message}}
	if inUserFile(at) {
		f.path, f.Range = at.Source.Name, rangeOf(at)
	}
	return f
}

func findingsOf(texts workspace, script string, result *interp.Result) []finding {
	findings := []finding{}
	var elsewhere *lang.Diagnostic
	for _, d := range result.Diagnostics {
		severity := protocol.DiagnosticSeverityError
		if d.Severity == lang.Warning {
			severity = protocol.DiagnosticSeverityWarning
		}
		f := placed(script, d.Span, severity, strings.TrimSpace(d.Message+"\n"+d.Help))
		if inUserFile(d.Span) {
			f.fix = d.Fix
		}
		for _, note := range d.Notes {
			if inUserFile(note.Span) {
				f.RelatedInformation = append(f.RelatedInformation, protocol.DiagnosticRelatedInformation{
					Location: protocol.Location{URI: texts.uriOf(note.Span.Source.Name), Range: rangeOf(note.Span)}, Message: note.Message,
				})
			}
		}
		if findings = append(findings, f); f.path != script && d.Severity == lang.Error {
			elsewhere = cmp.Or(elsewhere, d)
		}
	}
	if elsewhere != nil { // or a script that cannot run would look clean
		findings = append(findings, placed(script, lang.Span{}, protocol.DiagnosticSeverityError, "an imported file has an error: "+elsewhere.Error()))
	}
	return slices.Concat(findings,
		checkFindings(script, result.Checks, document.Failed, protocol.DiagnosticSeverityError),
		checkFindings(script, result.Checks, document.Unchecked, protocol.DiagnosticSeverityInformation))
}

const checksInMessage = 5

// checkFindings gives one finding to each statement, since one line may make a thousand members.
func checkFindings(script string, checks []*document.Check, status document.Status, severity protocol.DiagnosticSeverity) (findings []finding) {
	var places []lang.Span
	byPlace := map[lang.Span][]*document.Check{}
	for _, c := range checks {
		if c.Status == status {
			if byPlace[c.Span] == nil {
				places = append(places, c.Span)
			}
			byPlace[c.Span] = append(byPlace[c.Span], c)
		}
	}
	ratio := func(c *document.Check) float64 { return *cmp.Or(c.Ratio, new(float64)) }
	for _, at := range places {
		list := byPlace[at]
		slices.SortStableFunc(list, func(a, b *document.Check) int { return cmp.Compare(ratio(b), ratio(a)) })
		var lines []string
		for _, c := range list[:min(len(list), checksInMessage)] {
			lines = append(lines, checkLine(c))
		}
		if len(list) > checksInMessage {
			lines = append(lines, fmt.Sprintf("… and %d more", len(list)-checksInMessage))
		}
		findings = append(findings, placed(script, at, severity, strings.Join(lines, "\n")))
	}
	return findings
}

func checkLine(c *document.Check) string {
	line := document.Text(c.Status, "en") + ": " + c.Label.English
	if c.Operator != "" {
		line += fmt.Sprintf(": needs %s %s %s", c.Left, c.Operator, c.Right)
	}
	if c.Clause != "" {
		line += " [" + c.Clause + "]"
	}
	if c.Advice.English != "" {
		line += ". " + c.Advice.English
	}
	return line
}

func (r *request) quickFixes() (any, error) {
	path := r.file.Source.Name
	findings := findingsOf(r.texts, path, &interp.Result{Diagnostics: r.Diagnostics})
	r.locked(func() {
		if a := r.analyses[path]; a != nil && a.current && a.texts.open[path] == r.texts.open[path] {
			findings = a.findings
		}
	})
	actions := []protocol.CodeAction{}
	for _, f := range findings {
		if f.fix != "" && f.path == path && f.Range.Start.Line <= r.Range.End.Line && r.Range.Start.Line <= f.Range.End.Line {
			actions = append(actions, protocol.CodeAction{
				Title: "Change to " + f.fix, Kind: protocol.QuickFix, IsPreferred: true, Diagnostics: []protocol.Diagnostic{f.Diagnostic},
				Edit: &protocol.WorkspaceEdit{Changes: map[protocol.DocumentURI][]protocol.TextEdit{r.TextDocument.URI: {{Range: f.Range, NewText: f.fix}}}},
			})
		}
	}
	return actions, nil
}
