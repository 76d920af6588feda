package spec

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
)

// fileKeyword marks the schema of a key that can name a file, and says what that holds.
// The Python package reads it, to know where a frame may stand.
const fileKeyword = "x-file"

// anyType stands for a type of server in the name of a key.
const anyType = "TYPE"

// The values of fileKeyword.
const (
	tableFile     = "table"
	matrixFile    = "matrix"
	placementFile = "placement"
)

// Schema returns the JSON Schema of a spec. Its $defs hold each key and section by its dotted name.
// It is for editors: [Load] accepts some more spellings, and checks more.
func Schema() map[string]any {
	defs := gridAndHardwareSchemas()
	for _, k := range slices.Concat(keys, keysOfEveryType, serverKeysUnder(serverPrefix+anyType+".")) {
		defs[k.name] = described(orNull(k.schema), k.meaning)
		if fallback := plain(k.fallback); k.fallback != nil && !reflect.ValueOf(k.fallback).IsZero() || fallback == false {
			defs[k.name]["default"] = fallback
		}
		if k.canBeAxis() {
			defs[gridPrefix+k.name] = axisSchema(k.schema, k.meaning)
		}
	}
	for _, name := range slices.Collect(maps.Keys(defs)) {
		for end := range name {
			if name[end] == '.' && defs[name[:end]] == nil { // grid.placement is a key, and not a section
				defs[name[:end]] = nil
			}
		}
	}
	for name, schema := range defs {
		if schema == nil {
			defs[name] = sectionSchema(name+".", defs)
		}
	}
	defs[scenariosSection], defs[scenariosPrefix+"*"] = scenariosSchemas()
	root := sectionSchema("", defs)
	defs[aScenario] = scenarioSchema(defs)
	root["$schema"], root["title"], root["$defs"] = "http://json-schema.org/draft-07/schema#", "heatsweep spec", defs
	return root
}

var asPattern = strings.NewReplacer(".", `\.`, "*", `[^.]+`,
	anyType, `(?!(`+strings.Join(namesOf(givenServerFields), "|")+`)$)[^.]+`)

// sectionSchema lists all that is below a section, at any depth, since keys may be nested or dotted.
func sectionSchema(prefix string, defs map[string]map[string]any) map[string]any {
	properties, patterns := map[string]any{}, map[string]any{}
	for name := range defs {
		rest, isBelow := strings.CutPrefix(name, prefix)
		if !isBelow {
			continue
		}
		if strings.Contains(rest, "*") || strings.Contains(rest, anyType) {
			patterns["^"+asPattern.Replace(rest)+"$"] = reference(name)
		} else {
			properties[rest] = reference(name)
		}
	}
	if prefix == "" || strings.HasPrefix(prefix, gridPrefix) {
		patterns[`\.(`+strings.Join(rangeFields, "|")+`)$`] = map[string]any{} // a part of a range, or server.count
	}
	return map[string]any{
		"type": []string{"object", "null"}, "properties": properties, "patternProperties": patterns,
		"additionalProperties": false,
	}
}

// aScenario names the schema of one scenario. It is no key.
const aScenario = "scenario"

func scenariosSchemas() (section, axis map[string]any) {
	one := reference(aScenario)
	axis = map[string]any{
		"description":          "An axis of named scenarios, or a table with a scenario in each row.",
		"type":                 []string{"object", "array", "string", "null"},
		"additionalProperties": one, "items": one, fileKeyword: tableFile,
	}
	axes := map[string]any{"additionalProperties": reference(scenariosPrefix + "*")}
	return with(with(axes, "type", []string{"object", "array", "null"}), "items", with(axes, "type", "object")), axis
}

// scenarioSchema is that of the grid, with a name, and with servers that may be listed in place.
func scenarioSchema(defs map[string]map[string]any) map[string]any {
	schema := sectionSchema(gridPrefix, defs)
	properties := schema["properties"].(map[string]any)
	properties[nameField] = aText.schema
	properties[serversKey] = anyOf(reference(serversAxisKey), defs[serversKey])
	return schema
}

// gridAndHardwareSchemas covers the keys that have a decoder of their own.
func gridAndHardwareSchemas() map[string]map[string]any {
	var types, applications []string
	for _, t := range sim.PaperServerTypes() {
		types = append(types, t.Name)
	}
	for _, a := range sim.PaperApplications() {
		applications = append(applications, a.Name)
	}
	serverType := with(aText.schema, "examples", types)
	server := map[string]any{
		"type": described(serverType, "One of the paper's five, which fills in the rest, or a name of your own."),
	}
	for _, f := range givenServerFields {
		server[f.name] = described(orNull(f.schema), f.meaning)
	}
	application := map[string]any{
		"application": with(aText.schema, "examples", applications),
		"type":        described(serverType, "The type of server that this profile is for."),
		"runtime_s": described(orDuration("runtime_s", aPositiveNumber.schema),
			"Its time on that type; with no type, at speed 1."),
		"busy_w": described(anAmount.schema, "What each of its processors draws there."),
	}
	placement := with(with(aText.schema, "examples", placementMethods), fileKeyword, placementFile)
	seeds := axisSchema(aSeed.schema, "N for the seeds 1 to N; or a list or a range.")
	seeds["minimum"] = 1 // of a count; a list may have the seed 0
	servers := listOrTable(server, "type", "The servers, as a list or a table. Omit it for the paper's fifty.")
	applicationList := listOrTable(application, "application", "The applications, as a list or a table.")
	hardware := objectOf(map[string]any{nameField: aText.schema, serversKey: servers, applicationsKey: applicationList},
		nameField, serversKey)
	hardware["type"], hardware[fileKeyword] = []string{"string", "object"}, tableFile
	return map[string]map[string]any{
		serversKey:      servers,
		applicationsKey: applicationList,

		serversAxisKey:          axisSchema(hardware, "Hardware to compare: tables of servers, or lists with a name."),
		paramsSection + ".*":    described(orNull(anyNumber), "A number that formulas may name."),
		paramAxesSection + ".*": axisSchema(anyNumber, "The values of a number that formulas may name."),
		objectivesSection + ".*": described(orNull(formulaSchema),
			"A formula for the cost of a server; the lowest is best."),

		loadKey: axisSchema(aLoad.schema, "The offered load. Without it a trace plays as it is."),
		heuristicKey: axisSchema(with(aText.schema, "examples", policy.Names()),
			"An objective, or several joined as a/b, a+b or a~b."),
		fuzzyKey: axisSchema(anyOf(aNumber(0, 1).schema, map[string]any{"enum": []int{-1, 2}}),
			"The fuzzy factor: 0 to 1; -1 for the first objective alone; 2 for the last alone."),
		placementKey: axisSchema(placement, "A method of placing the servers, or a file."),
		seedsKey:     seeds,
	}
}

var anyNumber = map[string]any{"type": "number"}

func listOrTable(fields map[string]any, required, meaning string) map[string]any {
	return map[string]any{
		"description": meaning, "type": []string{"string", "array", "null"}, fileKeyword: tableFile,
		"items": objectOf(fields, required),
	}
}

// axisSchema accepts a value, a list of them, or a range.
func axisSchema(value map[string]any, meaning string) map[string]any {
	bound := anyOf(anyNumber, durationSchema)
	aRange := objectOf(map[string]any{
		"from": bound, "to": bound, "step": bound, "count": aCountOfValues.schema, "log": aFlag.schema,
	}, "from", "to")
	return described(anyOf(value, map[string]any{"type": "array", "items": value, "minItems": 1}, aRange), meaning)
}

func with(schema map[string]any, keyword string, value any) map[string]any {
	schema = maps.Clone(schema)
	schema[keyword] = value
	return schema
}

// orNull also accepts null, which leaves a key at its default.
func orNull(schema map[string]any) map[string]any {
	switch types := schema["type"].(type) {
	case string:
		return with(schema, "type", []string{types, "null"})
	case []string:
		return with(schema, "type", append(slices.Clone(types), "null"))
	}
	return anyOf(schema, map[string]any{"type": "null"})
}

// anyOf names a file if its first alternative does.
func anyOf(alternatives ...map[string]any) map[string]any {
	schema := map[string]any{"anyOf": alternatives}
	if kind, namesFile := alternatives[0][fileKeyword]; namesFile {
		schema[fileKeyword] = kind
	}
	return schema
}

func reference(name string) map[string]any { return map[string]any{"$ref": "#/$defs/" + name} }

func objectOf(properties map[string]any, required ...string) map[string]any {
	return map[string]any{"type": "object", "properties": properties, "required": required, "additionalProperties": false}
}

func described(schema map[string]any, meaning string) map[string]any {
	return with(schema, "description", meaning)
}
