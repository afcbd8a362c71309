package stdlib

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// A combination is one of a seismic code's load combinations, with its senses chosen.
type combination struct {
	Name string // as in "1.2 D + L - Ex + 0.3 Ey"
	// Factors are on the model's AllCases: gravity, wind, and vertical action on cantilevers.
	Factors []float64
	Wind    bool
	// Static is the response to Factors. Earthquake is the lateral seismic part, already
	// factored, or nil; it has two bounds where it holds peaks or accidental torsion.
	Static     response.Static
	Earthquake response.Response
	Response   response.Response // their sum
}

// The keys of a code's combination that are not cases of the model.
const (
	earthquakeKey = "earthquake"
	windKey       = "wind"
	verticalKey   = "vertical"
	netKey        = "net_vertical" // the vertical action in place of the cantilevers' own loads
)

var caseSymbols = map[string]string{"dead": "D", "live": "L", "roof_live": "Lr"}

func termName(t namedTerm) string {
	if size := math.Abs(t.factor); !interp.Equal(size, 1) {
		return strconv.FormatFloat(size, 'g', 4, 64) + " " + t.name
	}
	return t.name
}

func sumName(terms []namedTerm) string {
	var name strings.Builder
	for _, t := range terms {
		name.WriteString(map[bool]string{false: " + ", true: " - "}[t.factor < 0] + termName(t))
	}
	return strings.TrimSpace(strings.TrimPrefix(name.String(), " + "))
}

func isWind(name string) bool { return strings.HasPrefix(strings.ToLower(name), windKey) }

// A recipe is a combination before it is analyzed.
type recipe struct {
	terms      []namedTerm
	factors    []float64
	wind       bool
	earthquake response.Response
}

// combinations returns the code's combinations for strength design, or for allowable stresses.
func (q *quake) combinations(c *call, service bool) ([]combination, error) {
	failure, actions := new(error), [2][]quakeAction{}
	for k, d := range q.directions {
		actions[k] = d.actions(d.designAction(), q.directions[1-k].designAction())
	}
	// Each direction takes the factors of its own code.
	if q.oneCode() {
		actions = [2][]quakeAction{slices.Concat(actions[0], actions[1])}
	}
	var recipes []recipe
	for k, d := range q.directions {
		if actions[k] != nil {
			recipes = append(recipes, q.recipes(provisions{c, d.code, "the code", failure}, actions[k], service)...)
		}
	}
	if *failure != nil {
		return nil, *failure
	}
	var list []combination
	for _, r := range recipes {
		each := combination{Name: sumName(r.terms), Factors: r.factors, Wind: r.wind, Earthquake: r.earthquake}
		if each.Name == "" || slices.ContainsFunc(list, func(other combination) bool { return other.Name == each.Name }) {
			continue
		}
		if same := slices.IndexFunc(list, func(other combination) bool { return slices.Equal(other.Factors, r.factors) }); same >= 0 {
			each.Static = list[same].Static
		} else {
			var err error
			if each.Static.State, err = q.Static(c.Context(), r.factors); err != nil {
				return nil, explained(c, "", err)
			}
		}
		if each.Response = each.Static; r.earthquake != nil {
			each.Response = response.Sum(response.Term{Factor: 1, Of: each.Static}, response.Term{Factor: 1, Of: r.earthquake})
		}
		list = append(list, each)
	}
	return list, nil
}

func (q *quake) rulesOfCombination(code provisions, service bool) []value {
	name := map[bool]string{false: "combinations", true: "service_combinations"}[service]
	if service && !code.has(name) {
		code.fail(code.c.Errorf("", "%s gives no combinations for allowable stresses", code.c.Format(code.record)))
	}
	return itemsIn(code.invoke(name, "[Record]", q.facts))
}

func (q *quake) recipes(code provisions, actions []quakeAction, service bool) (recipes []recipe) {
	if q.imposed != nil {
		actions = q.imposed.actions
	}
	for _, item := range q.rulesOfCombination(code, service) {
		rule := code.inner("a load combination", item)
		for _, r := range q.withWind(rule, q.gravityRecipe(code, rule)) {
			if !rule.has(earthquakeKey) {
				recipes = append(recipes, r)
				continue
			}
			factor := rule.float(earthquakeKey, "Number")
			if q.imposed != nil {
				factor = 1 // they are strengths already
			}
			for _, action := range actions {
				shaken := r
				shaken.terms, shaken.earthquake = slices.Clone(r.terms), response.Sum(response.Term{Factor: factor, Of: action.Response})
				for _, t := range action.terms {
					shaken.terms = append(shaken.terms, namedTerm{factor * t.factor, t.name})
				}
				recipes = append(recipes, shaken)
			}
		}
	}
	return recipes
}

// gravityRecipe takes the cases that the model has loads in, and the vertical action where it has cantilevers.
func (q *quake) gravityRecipe(code, rule provisions) recipe {
	r := recipe{factors: make([]float64, len(q.AllCases()))}
	for _, key := range rule.record.Keys() {
		factor, i := rule.float(key, "Number"), q.CaseNamed(key)
		switch {
		case factor == 0 || key == earthquakeKey || key == windKey:
		case key == verticalKey || key == netKey:
			if q.Overhangs == nil {
				continue
			}
			shares := code.open(verticalKey, q.facts)
			for k, each := range q.Cases {
				if shares.has(each.Name) {
					r.factors[len(q.Cases)+k] = factor * shares.float(each.Name, "Number")
				}
			}
			r.terms = append(r.terms, namedTerm{factor, map[string]string{verticalKey: "Ev", netKey: "Ev (net)"}[key]})
		case i >= 0 && q.Cases[i].Loaded:
			symbol := caseSymbols[key]
			if symbol == "" {
				symbol = key
			}
			r.factors[i], r.terms = factor, append(r.terms, namedTerm{factor, symbol})
		}
	}
	for k := 0; k < len(q.Overhangs) && rule.has(netKey); k++ {
		r.factors[len(q.Cases)+k] -= r.factors[k]
	}
	return r
}

// withWind returns a recipe with each wind case in each sense, or just itself.
func (q *quake) withWind(rule provisions, calm recipe) (recipes []recipe) {
	for i, each := range q.Cases {
		if !rule.has(windKey) || !isWind(each.Name) {
			continue
		}
		for _, sign := range []float64{1, -1} {
			r := recipe{slices.Clone(calm.terms), slices.Clone(calm.factors), true, nil}
			r.factors[i] = sign * rule.float(windKey, "Number")
			r.terms = append(r.terms, namedTerm{r.factors[i], each.Name})
			recipes = append(recipes, r)
		}
	}
	if recipes == nil {
		return []recipe{calm}
	}
	return recipes
}

func (q *quake) warnOfUnusedCases(code provisions) {
	rules := q.rulesOfCombination(code, false)
	for _, each := range q.Cases {
		used := slices.ContainsFunc(rules, func(rule value) bool {
			return slices.ContainsFunc(rule.(*interp.Record).Keys(), func(key string) bool {
				return key != earthquakeKey && key != verticalKey && key != netKey && strings.EqualFold(key, each.Name) || key == windKey && isWind(each.Name)
			})
		})
		if each.Loaded && !used && *code.err == nil {
			code.c.Warn(spanOf(each.Origin, ""), label(
				"no load combination of the code uses case `"+each.Name+"`, so design leaves its loads out",
				"ninguna combinación de la norma usa el caso `"+each.Name+"`, así que el diseño omite sus cargas"))
		}
	}
}
