package sweep

import "github.com/heatsweep/heatsweep/sweep/internal/spec"

// Schema returns the JSON Schema of a spec, ready for [encoding/json.Marshal].
// Its "$defs" hold each key by its dotted name.
func Schema() map[string]any { return spec.Schema() }
