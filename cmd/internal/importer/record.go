package importer

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A record is a statement of ETABS or a row of SAP2000. It knows which of its
// fields were read, so that the others can be listed as dropped.
type record struct {
	b      *building
	line   int
	names  []string // the words before the fields
	fields []field
}

type field struct {
	key, value string
	read       bool
}

// words cuts a line at spaces outside quotes. A quote also ends or starts a word.
func words(line string) (list []string) {
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		var word string
		if line[0] == '"' {
			word, line, _ = strings.Cut(line[1:], `"`)
		} else if end := strings.IndexAny(line, " \t\""); end >= 0 {
			word, line = line[:end], line[end:]
		} else {
			word, line = line, ""
		}
		list = append(list, word)
	}
	return list
}

const maxLineBytes = 1 << 20

// eachLine visits lines, which count from 1, until visit returns false or the import fails.
func (b *building) eachLine(text string, visit func(number int, line string) bool) {
	number := 0
	for line := range strings.Lines(text) {
		if number++; len(line) > maxLineBytes {
			b.fail(number, "this line is longer than %d MB", maxLineBytes>>20)
		}
		if b.fault != nil || !visit(number, strings.TrimSpace(line)) {
			return
		}
	}
}

const maxFields = 5_000_000

// records are a file's statements or rows, by keyword or table, in upper case.
type records struct {
	byKind        map[string][]*record
	visited       map[string]bool
	count, fields int
}

func newRecords() records { return records{byKind: map[string][]*record{}, visited: map[string]bool{}} }

func (all *records) add(kind string, r *record) {
	if all.count, all.fields = all.count+1, all.fields+len(r.fields)+len(r.names); all.count > maxRecords || all.fields > maxFields {
		r.b.fail(r.line, "the file has more than %d records or %d values", maxRecords, maxFields)
	}
	all.byKind[kind] = append(all.byKind[kind], r)
}

// each visits the records of a kind, until the import fails.
func (all *records) each(kind string, visit func(r *record)) {
	all.visited[kind] = true
	for _, r := range all.byKind[kind] {
		if r.b.fault == nil {
			visit(r)
		}
	}
}

// lookup returns the first of the fields that the record has.
func (r *record) lookup(keys ...string) (value string, found bool) {
	for _, key := range keys {
		for i := range r.fields {
			if f := &r.fields[i]; strings.EqualFold(f.key, key) {
				if f.read = true; !found {
					value, found = f.value, true
				}
			}
		}
	}
	return value, found
}

func (r *record) has(keys ...string) bool {
	_, found := r.lookup(keys...)
	return found
}

func (r *record) text(keys ...string) string {
	value, _ := r.lookup(keys...)
	return value
}

func (r *record) is(key string, values ...string) bool {
	return slices.ContainsFunc(values, func(value string) bool { return strings.EqualFold(r.text(key), value) })
}

func (r *record) yes(key string) bool { return r.is(key, "yes", "true") }

// set stores a field in SI, if the record has it.
func (r *record) set(into *float64, unit float64, keys ...string) {
	if value, found := r.lookup(keys...); found {
		*into = r.b.number(value, r.line) * unit
	}
}

func (r *record) number(keys ...string) float64 { return r.or(0, keys...) }

func (r *record) or(usual float64, keys ...string) float64 {
	r.set(&usual, 1, keys...)
	return usual
}

// need is number for a field that must be there.
func (r *record) need(keys ...string) float64 {
	if !r.has(keys...) {
		r.b.fail(r.line, "this line has no %s", keys[0])
	}
	return r.number(keys...)
}

func (r *record) name(i int) string {
	if i >= len(r.names) {
		r.b.fail(r.line, "this line is cut short")
		return ""
	}
	return r.names[i]
}

// factors reads modifiers, whose keys are in the order of factorNames.
func (r *record) factors(into factors, keys string) factors {
	for i, key := range strings.Fields(keys) {
		if x := r.or(1, strings.Split(key, "|")...); x != 1 {
			if into == nil {
				into = factors{}
			}
			into[factorNames[i]] = x
		}
	}
	return into
}

// dropRest lists the fields that were not read and that say something. Harmless are those that change no result.
func (r *record) dropRest(what, harmless string) {
	for _, f := range r.fields {
		key := strings.ToUpper(f.key)
		idle := slices.Contains([]string{"", "0", "NO", "NONE", "DEFAULT"}, strings.ToUpper(f.value)) && !strings.Contains(key, "MOD") || f.value == "1" && strings.Contains(key, "MOD")
		if !f.read && !idle && key != "GUID" && !strings.Contains(" "+harmless+" ", " "+key+" ") {
			r.b.note(dropped, 1, "%s %.40s", what, cmp.Or(meanings[key], f.key))
		}
	}
}

var meanings = map[string]string{"ECCENRATIOTYPICAL": "accidental eccentricity", "ECC": "accidental eccentricity", "SPANDREL": "spandrel labels"}

// dropUnvisited lists the kinds of record that no reader took. A kind that has one of a group's words goes under that group.
func (all *records) dropUnvisited(b *building, what string, groups [][2]string) {
	for _, kind := range slices.Sorted(maps.Keys(all.byKind)) {
		list := all.byKind[kind]
		i := slices.IndexFunc(groups, func(group [2]string) bool {
			return slices.ContainsFunc(strings.Split(group[1], "|"), func(word string) bool { return strings.Contains(kind, word) })
		})
		if !all.visited[kind] && i >= 0 {
			b.note(dropped, len(list), "%s of %s", what, groups[i][0])
		} else if !all.visited[kind] {
			b.note(dropped, len(list), "%s of %.80s", what, kind)
		}
	}
}
