package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/junit"
	"github.com/portico-lang/portico/interp"
)

type junitFlag struct {
	JUnit string `name:"junit" placeholder:"OUT.xml" help:"Also write the checks as JUnit XML, for a CI job."`
}

func (f junitFlag) writeJUnit(r *interp.Result, language string) error {
	if f.JUnit == "" {
		return nil
	} else if !strings.EqualFold(filepath.Ext(f.JUnit), ".xml") { // so that a slip cannot replace a script
		return fmt.Errorf("cannot write %s: the name after --junit must end in .xml", f.JUnit)
	}
	data, err := junit.Encode(r, language)
	if err != nil {
		return err
	}
	return writeAtomically(f.JUnit, data)
}
