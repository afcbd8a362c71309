package server

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

// A place is the same for a name in every reading of its file.
type place struct {
	path  string
	start int
}

func placeOf(name *lang.Name) place { return place{name.Source.Name, name.Start} }

const maxSearched = 50_000 // files and folders

// scripts lists the open scripts, and those in the workspace's folder or else in that of this one.
func (r *request) scripts() ([]string, error) {
	paths, searched := slices.Collect(maps.Keys(r.texts.open)), 0
	root := cmp.Or(r.texts.root, filepath.Dir(r.file.Source.Name))
	err := filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		switch searched++; {
		case searched > maxSearched:
			return fmt.Errorf("%s has too many files to search; open the project's own folder", root)
		case err != nil || searched == 1:
		case entry.IsDir() && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"):
			return fs.SkipDir
		case entry.Type().IsRegular() && strings.HasSuffix(path, ".portico"):
			paths = append(paths, path)
		}
		return r.ctx.Err()
	})
	slices.Sort(paths)
	return slices.Compact(paths), err
}

// uses returns a declaration's uses and itself, in order, and the views of the scripts that can see it.
func (r *request) uses(declared *lang.Name) (names []*lang.Name, views []*view, err error) {
	views = []*view{r.view}
	paths, err := r.scripts()
	for _, path := range paths {
		if path == r.file.Source.Name || r.ctx.Err() != nil {
			continue
		}
		if v := r.viewOf(r.texts, path); v != nil && slices.ContainsFunc(v.Files, func(f *lang.File) bool { return f.Source.Name == declared.Source.Name }) {
			views = append(views, v)
		}
	}
	found := map[place]*lang.Name{}
	for _, v := range views {
		for use, target := range v.Declarations {
			if placeOf(target) == placeOf(declared) {
				found[placeOf(use)] = use
			}
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b *lang.Name) int {
		return cmp.Or(cmp.Compare(a.Source.Name, b.Source.Name), a.Start-b.Start)
	}), views, err
}

func (r *request) references() (any, error) {
	declared := r.Declarations[r.nameAt(r.offset)]
	if declared == nil {
		return nil, nil
	}
	names, _, err := r.uses(declared)
	locations := []protocol.Location{}
	for _, name := range names {
		if err == nil && (r.Context.IncludeDeclaration || placeOf(name) != placeOf(declared)) {
			var at protocol.Location
			at, err = r.locate(name.Span)
			locations = append(locations, at)
		}
	}
	return locations, err
}

func (r *request) renamable() (*lang.Name, error) {
	declared := r.Declarations[r.nameAt(r.offset)]
	if statement, ok := r.declarers[declared].(*lang.Import); declared == nil || !inUserFile(declared.Span) || ok && statement.Path == nil {
		return nil, errors.New("only a name that your own files declare can be renamed")
	}
	return declared, nil
}

func (r *request) prepareRename() (any, error) {
	if _, err := r.renamable(); err != nil {
		return nil, err
	}
	return rangeOf(r.nameAt(r.offset).Span), nil
}

// rename reads every script back with the new name, and refuses one that would change what any name stands for.
func (r *request) rename() (any, error) {
	declared, err := r.renamable()
	if err != nil {
		return nil, err
	} else if !isName(r.NewName) || wordStart(r.NewName, len(r.NewName)) > 0 {
		return nil, fmt.Errorf("`%s` is not a name", r.NewName)
	}
	names, views, err := r.uses(declared)
	if err != nil {
		return nil, err
	}
	edits, texts := map[protocol.DocumentURI][]protocol.TextEdit{}, map[string]string{}
	for _, name := range slices.Backward(names) {
		path, uri := name.Source.Name, r.texts.uriOf(name.Source.Name)
		text := cmp.Or(texts[path], name.Source.Text)
		texts[path], edits[uri] = text[:name.Start]+r.NewName+text[name.End:], append(edits[uri], protocol.TextEdit{Range: rangeOf(name.Span), NewText: r.NewName})
	}
	renamed := r.texts
	for path, text := range texts {
		renamed = renamed.with(path, &buffer{text: text})
	}
	for _, v := range views {
		if fault := v.firstError(); fault != nil {
			return nil, fmt.Errorf("an error may hide some uses, so mend it first: %w", fault)
		}
		after := r.viewOf(renamed, v.file.Source.Name)
		if fault := after.firstError(); fault != nil {
			return nil, fmt.Errorf("that name would give an error: %w", fault)
		} else if !slices.Equal(v.bindings(), after.bindings()) {
			return nil, fmt.Errorf("`%s` would hide another name, or be hidden by one", r.NewName)
		}
	}
	return protocol.WorkspaceEdit{Changes: edits}, nil
}

func (v *view) firstError() *lang.Diagnostic {
	if i := slices.IndexFunc(v.Diagnostics, func(d *lang.Diagnostic) bool { return d.Severity == lang.Error }); i >= 0 {
		return v.Diagnostics[i]
	}
	return nil
}

// bindings numbers the names of the user's files in order, and gives for each the number of its declaration, or 0.
func (v *view) bindings() (targets []int) {
	var names []*lang.Name
	numbers := map[*lang.Name]int{}
	for _, file := range v.Files {
		if interp.StandardPath(file.Source) == "" {
			each(file, func(name *lang.Name) { names, numbers[name] = append(names, name), len(names)+1 })
		}
	}
	for _, name := range names {
		targets = append(targets, numbers[v.Declarations[name]])
	}
	return targets
}
