package stdlib_test

import (
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

// The study's curves came from two other programs, which differ from each other by up to 16 % at yield.
// docs/assessment.md says why one shear of its fiber model is a little farther off than the rest.
func TestCapacitySpectrumStudy(t *testing.T) {
	for plasticity, onStrength := range map[string]string{"hinges": "20 %", "fiber": "[20 %, 20 %, 20 %, 22 %]"} {
		t.Run(plasticity, func(t *testing.T) {
			t.Parallel()
			result, err := interp.Run(t.Context(), "../examples/studies/cscr-pushover.portico", interp.Options{
				Library: stdlib.Library(), Settings: map[string]string{"plasticity": plasticity},
				Evaluate: `{
					strength: all(abs(cases.strength / published.V - 1) <= ` + onStrength + `),
					displacement: all(abs(cases.Sd / published.Sd - 1) <= 15 %),
					static_drifts: m01.static.ok and not m02.static.ok and abs(m02.static.x.max_drift - 2.2149 %) < 0.05 %,
					all_pass: all(cases.ok),
					concrete: abs(concrete_saved - 13.629 %) < 0.001 %,
				}`,
			})
			if err != nil || !result.OK() {
				t.Fatalf("%v %v", err, result.Diagnostics)
			}
			found := result.Evaluated.Value.(*interp.Record)
			for _, key := range found.Keys() {
				if found.Get(key) != interp.Bool(true) {
					t.Errorf("%s is not as in the study", key)
				}
			}
		})
	}
}
