package compare

import (
	"encoding/json"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

// MarshalJSON gives quantities in coherent SI units, as a result does.
func (c Change) MarshalJSON() ([]byte, error) {
	before, after := Plain(c.Before), Plain(c.After)
	if c.Kind == Check {
		before, after = checkData(c.Was), checkData(c.Now)
	}
	return json.Marshal(struct {
		Kind   Kind   `json:"kind"`
		Name   string `json:"name"`
		Change Effect `json:"change"`
		Before any    `json:"before"`
		After  any    `json:"after"`
	}{c.Kind, c.Name.English, c.Effect, before, after})
}

func checkData(c *document.Check) any {
	if c == nil {
		return nil
	}
	fields := map[string]any{"status": c.Status.String()}
	if c.Operator != "" {
		fields["left"], fields["operator"], fields["right"] = Plain(c.Left), c.Operator, Plain(c.Right)
	}
	if c.Ratio != nil {
		fields["ratio"] = *c.Ratio
	}
	return fields
}

// Plain returns a datum as JSON holds it.
func Plain(d document.Datum) any {
	switch d := d.(type) {
	case document.Number:
		si := d.SI
		if si == 0 {
			si = 0 // never -0
		}
		if d.Unit.Dimension.Is(units.Number) {
			return si
		}
		return map[string]any{"value": si, "unit": units.Coherent(d.Unit.Dimension).Name}
	case document.Label:
		return d.English
	case document.Status:
		return d.String()
	case document.List:
		items := make([]any, len(d))
		for i, item := range d {
			items[i] = Plain(item)
		}
		return items
	}
	return nil
}
