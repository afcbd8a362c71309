package stdlib

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

func init() {
	seismicClass.Title, directionClass.Title = label("Seismic analysis", "Análisis sísmico"), label("Seismic action", "Acción sísmica")
	modelClass.Title, responseClass.Title, modesClass.Title = label("Model", "Modelo"), label("Response", "Respuesta"), label("Modal analysis", "Análisis modal")
	sectionClass.Title, materialClass.Title = label("Section", "Sección"), label("Material", "Material")
	seismicClass.Depict = func(c *call, name string) (*document.Scene, error) {
		return depictQuake(c, name, dataOf[*quake](c.Receiver()))
	}
}

// depictQuake adds an analysis to its scene once, however many designs rest on it.
func depictQuake(c *call, name string, q *quake) (*document.Scene, error) {
	if q.depicted {
		return sceneOf(c, q.frame.Model), nil
	}
	q.depicted = true
	var states []document.State
	add := func(title document.Label, of response.Response) {
		states = append(states, responseState(c, label(name+": ", "").Join("", title), of))
	}
	for _, d := range q.directions {
		add(label("E"+[2]string{"x", "y"}[d.along], ""), d.designAction().Direct)
		last := &states[len(states)-1]
		last.Remark = label("The design forces without accidental torsion, and their elastic displacements.",
			"Las fuerzas de diseño sin torsión accidental, y sus desplazamientos elásticos.").Join(" ", last.Remark)
	}
	names := &document.Table{Title: label("Load combinations", "Combinaciones de carga").Join(": ", label(name, "")),
		Columns: []document.Column{{Label: label("no.", "n.º")}, {Label: label("combination", "combinación")}}}
	// Combinations that cannot be made are an error only where the script asks for them.
	if list, err := q.combinations(c, false); err == nil && list != nil {
		all := make([]response.Response, len(list))
		for i, each := range list {
			all[i] = each.Response
		}
		add(label("envelope", "envolvente"), response.Envelope(all...))
		for i, each := range list {
			add(label(each.Name, ""), each.Response)
			names.Rows = append(names.Rows, []document.Datum{label(strconv.Itoa(i+1), ""), label(each.Name, "")})
		}
	}
	scene := sceneOf(c, q.frame.Model, append(states, modeStates(name, q.Modes)...)...)
	if scene != nil && names.Rows != nil && !slices.ContainsFunc(scene.Blocks, func(b document.Block) bool {
		t, ok := b.(*document.Table)
		return ok && reflect.DeepEqual(t.Rows, names.Rows)
	}) {
		scene.Blocks = append(scene.Blocks, names)
	}
	return scene, c.Context().Err()
}
