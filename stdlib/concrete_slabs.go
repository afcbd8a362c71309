package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

var concreteCodeParameter = parameter{Name: "code", Type: "Code", Doc: "A design code for concrete."}

func init() {
	spanLength := &interp.Range{Min: 0.1, Max: 30, Words: "from 10 cm to 30 m"}
	load := &interp.Range{Min: 0, Max: 1e6, Words: "from 0 to 1 MPa"}
	const bars = ", to be checked: a rib's, as in \"1ø1/2\", or a solid slab's, as in \"#3@20cm\". Left out, they are chosen."
	define(designTopic, &interp.Builtin{
		Name: "one_way_slab", Result: "Record", Run: oneWaySlab,
		Doc: "A ribbed or solid slab as a continuous beam, under every pattern of live load. For one rib, or a strip a meter wide, it gives " +
			"`Mu_negative`, `Mu_positive`, `Vu`, the bars `top`, `bottom` and `shrinkage`, the plot `moments`, and `checks`.",
		Parameters: parameters{
			{Name: "slab", Type: "Slab", Doc: "The slab, which weighs itself."}, concreteCodeParameter,
			{Name: "spans", Type: "[Length]", Range: spanLength, Doc: "Between the center lines of its supports."},
			{Name: "dead", Type: "Pressure", Range: load, Doc: "The dead load besides its own weight."},
			{Name: "live", Type: "Pressure", Range: load, Doc: "The live load."},
			{Name: "cantilever", Type: "String", Default: `"none"`, Choices: []string{"none", "start", "end", "both"}, Doc: "Which of the outer spans have a free end."},
			{Name: "top", Type: "String", Default: "none", Doc: "The bars over the supports" + bars},
			{Name: "bottom", Type: "String", Default: "none", Doc: "The bars in the spans" + bars},
		},
	})
}

func slabBarsOf(c *call, name string, slab *section.Slab) (bars rc.SlabBars, err error) {
	switch {
	case !c.Has(name):
	case slab.Ribbed():
		if bars.Row, err = section.ParseRow(c.String(name)); err == nil && bars.Row.Thickest()*float64(len(bars.Row)) >= slab.RibWidth {
			err = section.ErrBarsOverlap
		}
	default:
		bars.Row = make(section.Row, 1)
		bars.Row[0], bars.Spacing, err = section.ParseSpaced(c.String(name))
	}
	if err != nil {
		return bars, c.Errorf(name, "%s", err)
	}
	return bars, nil
}

func oneWaySlab(c *call) (value, error) {
	const mostSpans = 100
	p, err := codeOf(c, "code", c.Value("code"), concreteKind)
	if err != nil {
		return nil, err
	}
	strip, lengths, free := rc.SlabCase{Slab: dataOf[*section.Slab](c.Value("slab"))}, c.Floats("spans"), c.String("cantilever")
	overhangs := map[string]int{"start": 1, "end": 1, "both": 2}[free]
	switch slab := strip.Slab; {
	case slab.TwoWay || slab.Sheet > 0 || slab.Material.Kind != section.Concrete || slab.Thickness < rc.ThinnestSlab:
		return nil, c.Errorf("slab", "this must be a concrete slab at least 6 cm thick, solid or with ribs one way")
	case len(lengths) <= overhangs || len(lengths) > mostSpans:
		return nil, c.Errorf("spans", "there must be a span between supports, and at most %d in all", mostSpans)
	}
	if strip.Top, err = slabBarsOf(c, "top", strip.Slab); err != nil {
		return nil, err
	}
	if strip.Bottom, err = slabBarsOf(c, "bottom", strip.Slab); err != nil {
		return nil, err
	}
	code := concreteCode{p}
	loaded := func(dead, live float64) (spans []rc.Span) {
		for i, span := range lengths {
			overhangs := i == 0 && free != "end" && free != "none" || i == len(lengths)-1 && free != "start" && free != "none"
			spans = append(spans, rc.Span{Length: span, Dead: dead * (c.Float("dead") + strip.Slab.Weight()), Live: live * c.Float("live"), Cantilever: overhangs})
		}
		return spans
	}
	var loadings []rc.SlabLoading
	for _, item := range itemsIn(code.get("gravity_factors", "[Record]")) {
		factors := code.inner("`gravity_factors` of the code", item)
		dead, live := factors.float("dead", "Number"), factors.float("live", "Number")
		name := sumName(slices.DeleteFunc([]namedTerm{{dead, "D"}, {live, "L"}}, func(t namedTerm) bool { return t.factor == 0 }))
		loadings = append(loadings, rc.SlabLoading{Name: name, Spans: loaded(dead, live)})
	}
	stock := code.stock()
	if loadings == nil {
		code.fail(c.Errorf("code", "`gravity_factors` of the code is empty"))
	}
	if code.Err() != nil {
		return nil, code.Err()
	}
	findings := stock.DesignSlab(code, &strip, loadings, loaded(1, 1), &rc.Source{})
	return interp.NewRecord([]string{"Mu_negative", "Mu_positive", "Vu", "top", "bottom", "shrinkage", "moments", "checks"},
		moment(strip.Negative.Value), moment(strip.Positive.Value), force(strip.Shear.Value), text(strip.Top.String()), text(strip.Bottom.String()),
		text(strip.Shrinkage.String()), slabPlot("", &strip), checksByName(findings)), code.Err()
}
