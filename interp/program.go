package interp

import (
	"cmp"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
)

// A program is a script and all that it imports, parsed and resolved.
type program struct {
	library     *Library
	builtins    map[string]*Builtin
	files       *files
	environment resolve.Environment

	main        *resolve.Module
	modules     []*resolve.Module // each after those that it imports
	adopted     int               // how many of the first come from an earlier run
	talkative   bool              // a standard module has put something out
	types       *sync.Map         // annotations that built-ins asked for, by their text
	byName      map[string]*resolve.Module
	loading     []string
	globals     map[*resolve.Module][]Value
	settings    map[lang.Statement]lang.Expr // and, for nil, the expression to explain
	diagnostics []*lang.Diagnostic
	explains    bool // or else that expression is only evaluated
	evaluated   *Evaluation
}

const (
	standardPrefix = "<standard>/"
	extension      = ".portico"
	maxModules     = 1000
)

func load(script string, options Options, kept *keptModules) *program {
	p := &program{
		library: options.Library, builtins: map[string]*Builtin{}, byName: map[string]*resolve.Module{},
		globals: map[*resolve.Module][]Value{}, settings: map[lang.Statement]lang.Expr{}, types: &sync.Map{},
		files: &files{read: options.ReadFile, standard: map[*lang.Source]bool{}, contents: map[string]content{}},
	}
	p.files.sandbox = newSandbox(filepath.Clean(script), options.AllowRead)
	if p.files.read == nil {
		p.files.read = ReadFile
	}
	p.environment = resolve.Environment{Builtin: p.builtinSignature, Offered: p.offered, TypeNames: p.library.TypeNames(), Import: p.importModule}
	p.environment.IsModule = func(name string) bool { return slices.Contains(p.library.ModuleNames(), name) }
	for _, b := range p.library.Builtins {
		p.builtins[b.Name] = b
		if !b.private() {
			p.environment.BuiltinNames = append(p.environment.BuiltinNames, b.Name)
		}
	}
	p.adopt(kept)
	file := p.parse(filepath.Clean(script), lang.Span{})
	if file == nil {
		return p
	}
	p.readSettings(file, options.Settings)
	p.explains = options.Explain != ""
	if expression := cmp.Or(options.Explain, options.Evaluate); expression != "" {
		e, faults := lang.ParseExpr(lang.NewSource("<expression>", expression))
		p.settings[nil] = e
		p.report(faults...)
	}
	p.main = p.resolve(file, p.settings)
	return p
}

func (p *program) report(diagnostics ...*lang.Diagnostic) {
	p.diagnostics = append(p.diagnostics, diagnostics...)
}

func (p *program) builtinSignature(name string) (*resolve.Signature, bool) {
	b := p.builtins[name]
	if b == nil || b.Run == nil {
		return nil, b != nil
	}
	return b.prepare(p.library).signature, true
}

func (p *program) parse(name string, at lang.Span) *lang.File {
	data, err := p.files.get(name, maxScriptBytes)
	if err != nil {
		p.report(lang.Errorf(at, "%v", err))
		return nil
	}
	file, faults := lang.Parse(lang.NewSource(name, DecodeText(data)))
	p.report(faults...)
	return file
}

// standardFiles keeps the syntax of standard modules, by name and text, for every later run.
var standardFiles sync.Map

func (p *program) parseStandard(name string, at lang.Span) *lang.File {
	relative := strings.TrimPrefix(name, standardPrefix)
	var data []byte
	if p.library.Modules != nil {
		data, _ = fs.ReadFile(p.library.Modules, relative)
	}
	if data == nil || strings.HasPrefix(relative, "_") && !p.files.isStandard(at.Source) {
		known := p.library.ModuleNames()
		p.report(lang.Errorf(at, "there is no standard module `%s`: they are %s", at.Excerpt(), strings.Join(known, ", ")).
			WithHelp("import a file of your own with `import \"file.portico\" as name`").WithFix(spell.Nearest(at.Excerpt(), known)))
		return nil
	}
	key := [2]string{name, string(data)}
	known, ok := standardFiles.Load(key)
	if !ok {
		file, faults := lang.Parse(lang.NewSource(name, key[1]))
		if known = file; len(faults) == 0 {
			standardFiles.Store(key, file)
		}
		p.report(faults...)
	}
	file := known.(*lang.File)
	p.files.standard[file.Source] = true
	return file
}

// ModuleNames lists the standard modules that a script can import.
func (l *Library) ModuleNames() []string {
	if l.Modules == nil {
		return nil
	}
	names, _ := fs.Glob(l.Modules, "[^_]*"+extension) // the pattern is well formed
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], extension)
	}
	return names
}

func (p *program) resolve(file *lang.File, extra map[lang.Statement]lang.Expr) *resolve.Module {
	p.loading = append(p.loading, file.Source.Name)
	m, faults := resolve.File(file, p.files.isStandard(file.Source), &p.environment, extra)
	p.loading = p.loading[:len(p.loading)-1]
	p.report(faults...)
	p.modules, p.byName[file.Source.Name], p.globals[m] = append(p.modules, m), m, make([]Value, len(m.Globals))
	return m
}

func (p *program) importModule(s *lang.Import) *resolve.Module {
	name, at, parse := standardPrefix+s.Name.Text+extension, s.Name.Span, p.parseStandard
	if s.Path != nil && p.files.isStandard(s.Source) {
		name, at = path.Join(path.Dir(s.Source.Name), s.Path.Texts[0]), s.Path.Span
	} else if s.Path != nil {
		name, at, parse = relativeTo(s.Source, s.Path.Texts[0]), s.Path.Span, p.parse
	}
	if i := slices.Index(p.loading, name); i >= 0 {
		p.report(lang.Errorf(at, "these files import each other: %s → %s", strings.Join(p.loading[i:], " → "), name))
		return nil
	} else if len(p.modules)+len(p.loading) >= maxModules {
		p.report(lang.Errorf(at, "the script imports more than %d files", maxModules))
		return nil
	}
	private := s.Path == nil && strings.HasPrefix(s.Name.Text, "_") && !p.files.isStandard(s.Source)
	if m := p.byName[name]; m != nil && !private {
		return m
	}
	if file := parse(name, at); file != nil {
		return p.resolve(file, nil)
	}
	return nil
}
