package stdlib

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

func init() {
	seismicClass.Title, directionClass.Title = label("Seismic analysis", "Análisis sísmico"), label("Seismic action", "Acción sísmica")
	modelClass.Title, responseClass.Title, modesClass.Title = label("Model", "Modelo"), label("Response", "Respuesta"), label("Modal analysis", "Análisis modal")
	sectionClass.Title, materialClass.Title = label("Section", "Sección"), label("Material", "Material")
	comparisonClass.Title = label("Comparison", "Comparación")
	seismicClass.Depict = func(c *call, name string) (*document.Scene, error) {
		return depictQuake(c, name, dataOf[*quake](c.Receiver()))
	}
}

// depictQuake adds an analysis to its scene once, however many designs rest on it.
func depictQuake(c *call, name string, q *quake) (*document.Scene, error) {
	scene := sceneOf(c, q.frame.Model)
	if scene != nil {
		scene.Facts = append(scene.Facts, func() []document.Fact { return quakeFacts(c, q) })
	}
	if q.depicted || scene == nil {
		return scene, nil
	}
	q.depicted = true
	depictCombinations(c, scene, name, q, false)
	for _, d := range q.directions {
		state := responseState(c, label(name+": E"+[2]string{"x", "y"}[d.along], ""), d.designAction().Direct)
		state.Remark = label("The design forces without accidental torsion, and their elastic displacements.",
			"Las fuerzas de diseño sin torsión accidental, y sus desplazamientos elásticos.").Join(" ", state.Remark)
		scene.States = append(scene.States, state)
	}
	scene.States = append(scene.States, modeStates(name, q.Modes)...)
	return scene, c.Context().Err()
}

func depictCombinations(c *call, scene *document.Scene, name string, q *quake, service bool) {
	list, err := q.combinations(c, service)
	if err != nil || list == nil {
		return // an error only where the script asks for them
	}
	names := &document.Table{
		Title:   label("Load combinations for strength", "Combinaciones de carga por resistencia"),
		Columns: []document.Column{{Label: label("no.", "n.º")}, {Label: label("combination; the earthquake acts in both senses", "combinación; el sismo actúa en ambos sentidos")}},
	}
	if service {
		names.Title = label("Load combinations for allowable stresses", "Combinaciones de carga por esfuerzos admisibles")
	}
	var all []response.Response
	var states []document.State
	for i, each := range list {
		all, states = append(all, each.Response), append(states, responseState(c, label(name+": "+each.Name, ""), each.Response))
		names.Rows = append(names.Rows, []document.Datum{label(strconv.Itoa(i+1), ""), label(each.Name, strings.Replace(each.Name, "(net)", "(neta)", 1))})
	}
	envelope := responseState(c, label(name+": envelope", name+": envolvente"), response.Envelope(all...))
	scene.States = slices.Concat(scene.States, []document.State{envelope}, states)
	if !slices.ContainsFunc(scene.Blocks, func(b document.Block) bool {
		t, ok := b.(*document.Table)
		return ok && reflect.DeepEqual(t.Rows, names.Rows)
	}) {
		if !strings.Contains(name, "(") { // a call is no title
			names.Title = names.Title.Join(": ", label(name, ""))
		}
		scene.Blocks = append(scene.Blocks, names)
	}
}
