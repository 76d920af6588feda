package suggest

import (
	"strings"
	"testing"
)

func TestOnlyACloseNameIsSuggested(t *testing.T) {
	heuristics := []string{"uniform", "min-hr", "energy-aware", "energy-marginal"}
	keys := []string{"servers", "room.scale", "room.redline_c", "room.cop.a", "room.cop.b", "grid.load", "grid.seeds"}
	for _, c := range []struct {
		name  string
		known []string
		want  string
	}{
		{"minhr", heuristics, `did you mean "min-hr"?`},
		{"Enrgey_aware", heuristics, `did you mean "energy-aware"?`},
		{"energy", heuristics, `did you mean "energy-aware"?`},
		{"best-fit", heuristics, "the choices are uniform, min-hr, energy-aware, energy-marginal"},
		{"e", heuristics, "the choices are uniform, min-hr, energy-aware, energy-marginal"},
		{"grid.laod", keys, `did you mean "grid.load"?`},
		{"seeds", keys, `did you mean "grid.seeds"?`},
		{"redline", keys, `did you mean "room.redline_c"?`},
		{"price", keys, "the choices are servers, room, grid"},
		{"room.colour", keys, "the choices are room.scale, room.redline_c, room.cop"},
		{"room.wall.colour", keys, "the choices are room.scale, room.redline_c, room.cop"},
		{"arm", []string{"xeon-2.4", "epyc", "epyc"}, "the choices are xeon-2.4, epyc"},
	} {
		if got := Unknown("thing", c.name, c.known).Error(); !strings.HasSuffix(strings.TrimSuffix(got, "."), "; "+c.want) {
			t.Errorf("%s; want: %s", got, c.want)
		}
	}
}
