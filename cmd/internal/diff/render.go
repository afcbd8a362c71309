package diff

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/compare"
	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/cmd/internal/report"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// A Section is changes in words, under a title.
type Section struct {
	Title string
	Rows  []Row
}

// A Row has "" on the side that lacks the thing.
type Row struct{ What, Before, After string }

const (
	maxNames     = 4
	maxRows      = 60 // of a section
	maxOtherRows = 12
)

type language string

func (l language) say(english, spanish string, args ...any) string {
	return fmt.Sprintf(document.Label{English: english, Spanish: spanish}.In(string(l)), args...)
}

// Sections returns the parts that have something to say, and then the two verdicts.
func (d *Diff) Sections(in string) (sections []Section) {
	l := language(in)
	var flips, stated, others []Row
	for _, c := range d.Output {
		switch row := l.outputRow(c); {
		case c.Flips():
			flips = append(flips, row)
		case c.Kind == compare.Export || c.Kind == compare.Override:
			stated = append(stated, row)
		default:
			others = append(others, row)
		}
	}
	add := func(title string, rows []Row, limit int) {
		if len(rows) > limit {
			rows = append(rows[:limit], Row{What: l.say("… and %d more, which --json lists", "… y %d más, que --json enumera", len(rows)-limit)})
		}
		if len(rows) > 0 {
			sections = append(sections, Section{title, rows})
		}
	}
	add(l.say("Model", "Modelo"), l.rows(d.Model), maxRows)
	add(l.say("Results", "Resultados"), l.rows(d.Results), maxRows)
	add(l.say("Exports and overrides", "Exportaciones y sustituciones"), stated, maxRows)
	add(l.say("Checks that flipped", "Verificaciones que cambiaron de estado"), flips, maxRows)
	add(l.say("Other checks and shown values", "Otras verificaciones y valores mostrados"), others, maxOtherRows)
	verdict := []Row{{l.say("checks", "verificaciones"), l.tally(d.before), l.tally(d.after)}}
	if sections == nil {
		verdict = slices.Insert(verdict, 0, Row{What: l.say("no change was found in the model or its results", "no se hallaron cambios en el modelo ni en sus resultados")})
	}
	if was, now := len(d.before.Diagnostics), len(d.after.Diagnostics); was+now > 0 {
		verdict = append(verdict, Row{l.say("warnings, which `portico run` prints", "advertencias, que `portico run` muestra"), fmt.Sprint(was), fmt.Sprint(now)})
	}
	add(l.say("Verdict", "Veredicto"), verdict, maxRows)
	return sections
}

func (l language) tally(r *interp.Result) string {
	return l.say("%d passed, %d failed, %d not checked", "%d cumplen, %d no cumplen, %d sin verificar",
		r.Count(document.Passed), r.Count(document.Failed), r.Count(document.Unchecked))
}

func (l language) rows(changes []Change) (rows []Row) {
	for _, c := range changes {
		what := strings.TrimSpace(c.Thing.In(string(l)) + " " + strings.Join(c.Names[:min(len(c.Names), maxNames)], ", "))
		if len(c.Names) > maxNames {
			what += l.say(" and %d more", " y %d más", len(c.Names)-maxNames)
		}
		if c.Model != "" {
			what = c.Model + ": " + what
		}
		row, property := l.row(what, c.Effect, c.Before, c.After), c.Property.In(string(l))
		switch {
		case property == "":
		case c.Effect == compare.Changed:
			row.What += ", " + property
		case c.Before != nil:
			row.Before = property + " " + row.Before
		case c.After != nil:
			row.After = property + " " + row.After
		}
		rows = append(rows, row)
	}
	return rows
}

func (l language) row(what string, effect compare.Effect, before, after document.Datum) Row {
	row := Row{what, readable.Datum(before, string(l)), readable.Datum(after, string(l))}
	was, wasNumber := before.(document.Number)
	now, isNumber := after.(document.Number)
	switch whole := before == nil && after == nil; {
	case effect == compare.Added && whole:
		row.Before, row.After = "", l.say("present", "presente")
	case effect == compare.Removed && whole:
		row.Before, row.After = l.say("present", "presente"), ""
	case effect == compare.Added:
		row.Before = ""
	case effect == compare.Removed:
		row.After = ""
	case wasNumber && isNumber && was.Unit.Dimension.Is(now.Unit.Dimension):
		was.Unit = now.Unit
		row.Before, row.After = readable.Alike(was, now)
	case row.Before == row.After:
		row.After += l.say(" (changed)", " (cambió)")
	}
	return row
}

func (l language) outputRow(c compare.Change) Row {
	name := c.Name.In(string(l))
	if c.Kind == compare.Override {
		name = l.say("override of %s", "sustitución de %s", name)
	}
	if c.Kind == compare.Check {
		return Row{name, l.check(c.Was), l.check(c.Now)}
	}
	return l.row(name, c.Effect, c.Before, c.After)
}

func (l language) check(c *document.Check) string {
	if c == nil {
		return ""
	} else if c.Operator == "" {
		return document.Text(c.Status, string(l))
	}
	left, right := readable.Apart(c.Left, c.Right)
	return fmt.Sprintf("%s (%s %s %s)", document.Text(c.Status, string(l)), left, readable.Operators.Replace(c.Operator), right)
}

// Lines returns the section's rows as text.
func (s Section) Lines(in string) (lines []string) {
	for _, row := range s.Rows {
		switch l := language(in); {
		case row.Before == "" && row.After == "":
			lines = append(lines, row.What)
		case row.Before == "":
			lines = append(lines, row.What+": "+l.say("added, %s", "se agregó, %s", row.After))
		case row.After == "":
			lines = append(lines, row.What+": "+l.say("removed, was %s", "se quitó, era %s", row.Before))
		default:
			lines = append(lines, row.What+": "+row.Before+" → "+row.After)
		}
	}
	return lines
}

// Markdown returns the diff as tables, for a pull request.
func (d *Diff) Markdown(in string) string {
	// On a forge, a user's text must not call on people either.
	l, cell := language(in), func(text string) string { return strings.ReplaceAll(report.Escaped(text), "@", "@&#8203;") }
	var text strings.Builder
	fmt.Fprintf(&text, "## %s → %s\n", cell(d.Old), cell(d.New))
	for _, s := range d.Sections(in) {
		fmt.Fprintf(&text, "\n### %s\n\n%s\n|---|---|---|\n", s.Title, l.say("| | before | after |", "| | antes | después |"))
		for _, row := range s.Rows {
			fmt.Fprintf(&text, "| %s | %s | %s |\n", cell(row.What), cmp.Or(cell(row.Before), "–"), cmp.Or(cell(row.After), "–"))
		}
	}
	return text.String()
}

// MarshalJSON gives quantities in coherent SI units, as a result does.
func (c Change) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Model    string         `json:"model,omitempty"`
		Kind     string         `json:"kind"`
		Names    []string       `json:"names"`
		Property string         `json:"property"`
		Change   compare.Effect `json:"change"`
		Before   any            `json:"before"`
		After    any            `json:"after"`
	}{c.Model, c.Thing.English, c.Names, c.Property.English, c.Effect, compare.Plain(c.Before), compare.Plain(c.After)})
}

// MarshalJSON leaves nothing out, and writes an empty list for no changes.
func (d *Diff) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Format  int              `json:"format"`
		OK      bool             `json:"ok"`
		Old     string           `json:"old"`
		New     string           `json:"new"`
		Model   []Change         `json:"model"`
		Results []Change         `json:"results"`
		Changes []compare.Change `json:"changes"`
	}{1, !d.Worse(), d.Old, d.New, append([]Change{}, d.Model...), append([]Change{}, d.Results...), append([]compare.Change{}, d.Output...)})
}
