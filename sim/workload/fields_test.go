package workload_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/sim/workload"
)

func TestEveryFieldOfAJobIsDeclared(t *testing.T) {
	for i := range reflect.TypeFor[workload.Job]().NumField() {
		var job workload.Job
		field := reflect.ValueOf(&job).Elem().Field(i)
		field.Set(reflect.ValueOf(7).Convert(field.Type()))
		if !slices.ContainsFunc(workload.Fields(), func(f workload.Field) bool { return f.Of(job) == 7 }) {
			t.Errorf("Fields lacks %s", reflect.TypeFor[workload.Job]().Field(i).Name)
		}
	}
}
