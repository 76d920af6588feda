package main

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep"
)

const (
	wholeWord  = cobra.ShellCompDirectiveNoFileComp
	partOfWord = cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
)

// addCompletions tells the shell what can follow a flag, in whichever command has it.
func addCompletions(root *cobra.Command) {
	byFlag := map[string]cobra.CompletionFunc{
		"set":      completeOverride,
		"metric":   completeMetric(wholeWord),
		"minimize": completeMetric(wholeWord),
		"maximize": completeMetric(wholeWord),
		"limit":    completeMetric(partOfWord),
		"baseline": completeHeuristic,
		"table":    completeTable,
		"progress": cobra.FixedCompletions([]string{string(progressAuto), string(progressJSON)}, wholeWord),
	}
	for _, command := range append(root.Commands(), root) {
		for name, complete := range byFlag {
			_ = command.RegisterFlagCompletionFunc(name, complete) // it fails where there is no such flag
		}
	}
}

// keySchema is what completion needs of a key's JSON Schema.
type keySchema struct {
	Description    string
	Type           any
	Enum, Examples []any
	AnyOf          []keySchema
	File           string `json:"x-file"`
}

// values returns the words that the schema suggests.
func (k keySchema) values() (words []string) {
	for _, value := range slices.Concat(k.Enum, k.Examples) {
		if word, isWord := value.(string); isWord {
			words = append(words, word)
		}
	}
	if types, _ := k.Type.([]any); k.Type == "boolean" || slices.Contains(types, "boolean") {
		words = append(words, "true", "false")
	}
	for _, option := range k.AnyOf {
		words = append(words, option.values()...)
	}
	return words
}

func completeOverride(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	var keys map[string]keySchema
	encoded, err := json.Marshal(sweep.Schema()["$defs"])
	if err != nil || json.Unmarshal(encoded, &keys) != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	name, _, hasValue := strings.Cut(typed, "=")
	if hasValue {
		// A list, or a chain of objectives, is completed at its last word.
		words := continuing(typed, "=,/+~", keys[name].values())
		if len(words) == 0 && keys[name].File != "" {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return words, wholeWord
	}
	var words []string
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		if keys[name].Description != "" { // not a section
			word := strings.TrimSuffix(name+"=", "*=")
			words = append(words, cobra.CompletionWithDesc(word, keys[name].Description))
		}
	}
	return continuing(typed, "", words), partOfWord
}

func completeHeuristic(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return continuing(typed, "/+~", policy.Names()), wholeWord
}

func completeMetric(directive cobra.ShellCompDirective) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		var words []string
		for _, metric := range sim.Metrics() {
			words = append(words, cobra.CompletionWithDesc(metric.Name, metric.Meaning))
		}
		return continuing(typed, ",", words), directive
	}
}

// completeTable offers the tables of the folder, if that has been typed.
func completeTable(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	var names []string
	for _, dir := range args {
		entries, _ := os.ReadDir(dir) // a folder that cannot be read has none to offer
		for _, entry := range entries {
			name, isTable := strings.CutSuffix(entry.Name(), ".parquet")
			if isTable || slices.Contains(detailTables, name) {
				names = append(names, name)
			}
		}
	}
	if len(names) == 0 {
		names = append([]string{"runs", "summary", "periods", "placements"}, detailTables...)
	}
	return continuing(typed, "", names), wholeWord
}

var detailTables = []string{"jobs", "states", "timeline"}

// continuing completes what was typed after the last of some separators.
func continuing(typed, separators string, words []string) (completions []string) {
	start := strings.LastIndexAny(typed, separators) + 1
	for _, word := range words {
		if strings.HasPrefix(word, typed[start:]) {
			completions = append(completions, typed[:start]+word)
		}
	}
	return completions
}
