package spec

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"go.yaml.in/yaml/v3"
)

// A tree is a map[string]any, an []any, a string or nil. Scalars stay text, so
// that an account named 007 or a fuzzy factor of 0.10 is read as it was written.

// document is a parsed file.
type document struct {
	tree  any
	lines map[string]int // by dotted path, where the syntax gives them
	order order
}

// order numbers the paths of the section "scenarios" as they are written, which a tree's mappings forget.
type order map[string]int

func (o order) note(path string) {
	if isOfScenarios(path) && o[path] == 0 {
		o[path] = len(o) + 1
	}
}

func below(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }

var errTooLarge = fmt.Errorf("the spec expands to over %d values or %d levels", maxSpecNodes, maxSpecDepth)

var codeFence = regexp.MustCompile("(?m)^```\\w* *$")

// asTyped undoes what copying from a web page adds: code fences and no-break spaces.
func asTyped(text []byte) []byte {
	return codeFence.ReplaceAll(bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")), nil)
}

// parseDocument reads YAML, or TOML or JSON if the name ends so.
func parseDocument(name string, text []byte) (document, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".toml":
		return parseTOML(name, text)
	case ".json":
		return parseJSON(name, text)
	}
	return parseYAML(name, "", text)
}

func parseTOML(name string, text []byte) (document, error) {
	var decoded map[string]any
	if err := toml.Unmarshal(text, &decoded); err != nil {
		if located, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := located.Position()
			name = fmt.Sprintf("%s:%d", name, line)
		}
		return document{}, fmt.Errorf("%s: %w", name, err)
	}
	doc, table := document{tree: textual(decoded), order: order{}}, ""
	var parser unstable.Parser
	for parser.Reset(text); parser.NextExpression(); {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			doc.order.noteTOML(table, node)
		} else {
			table = doc.order.noteTOML("", node)
		}
	}
	return doc, nil
}

// noteTOML notes the key of a table's heading or of a value, and returns its path.
func (o order) noteTOML(path string, node *unstable.Node) string {
	for names := node.Key(); names.Next(); {
		path = below(path, string(names.Node().Data))
		o.note(path)
	}
	if node.Kind == unstable.KeyValue && node.Value().Kind == unstable.InlineTable {
		for inner := node.Value().Children(); inner.Next(); {
			if inner.Node().Kind == unstable.KeyValue {
				o.noteTOML(path, inner.Node())
			}
		}
	}
	return path
}

// textual turns decoded data into a tree.
func textual(decoded any) any {
	switch value := decoded.(type) {
	case nil:
		return nil
	case map[string]any:
		tree := make(map[string]any, len(value))
		for name, child := range value {
			tree[name] = textual(child)
		}
		return tree
	case []any:
		tree := make([]any, len(value))
		for i, child := range value {
			tree[i] = textual(child)
		}
		return tree
	case time.Time: // TOML's own date with a zone; the others print as they were written
		return value.Format(time.RFC3339Nano)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	default:
		return fmt.Sprint(value)
	}
}

func parseJSON(name string, text []byte) (document, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	written := order{}
	tree, err := readJSON(decoder, written, "", 0)
	if _, end := decoder.Token(); err == nil && !errors.Is(end, io.EOF) {
		err = errors.New("more follows the spec's closing brace")
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		line := 1 + bytes.Count(text[:decoder.InputOffset()], []byte("\n"))
		return document{}, fmt.Errorf("%s:%d: %w", name, line, err)
	}
	return document{tree: tree, order: written}, nil
}

// readJSON walks tokens, since Unmarshal would let a repeated key pass.
func readJSON(decoder *json.Decoder, written order, path string, depth int) (any, error) {
	token, err := decoder.Token()
	switch {
	case err != nil:
		return nil, err
	case depth > maxSpecDepth:
		return nil, errTooLarge
	case token != json.Delim('{') && token != json.Delim('['):
		return textual(token), nil
	}
	list, mapping := []any{}, map[string]any{}
	for decoder.More() {
		child, err := readJSON(decoder, written, path, depth+1)
		if err != nil {
			return nil, err
		}
		if name, _ := child.(string); token == json.Delim('{') {
			if _, repeated := mapping[name]; repeated {
				return nil, fmt.Errorf("key %q is given twice", name)
			}
			inner := below(path, name)
			written.note(inner)
			if mapping[name], err = readJSON(decoder, written, inner, depth+1); err != nil {
				return nil, err
			}
		}
		list = append(list, child)
	}
	_, err = decoder.Token()
	if token == json.Delim('[') {
		return list, err
	}
	return mapping, err
}

var (
	yamlLine  = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	tabIndent = regexp.MustCompile(`(?m)^ *\t`)
)

// parseYAML reads the value of a dotted path, which is empty for a whole spec.
func parseYAML(name, path string, text []byte) (document, error) {
	w := yamlWalker{lines: map[string]int{}, order: order{}}
	var tree any
	for decoder := yaml.NewDecoder(bytes.NewReader(text)); ; {
		var root yaml.Node
		err := decoder.Decode(&root)
		if errors.Is(err, io.EOF) {
			return document{tree, w.lines, w.order}, nil
		}
		if err != nil {
			if match := yamlLine.FindStringSubmatch(err.Error()); match != nil {
				if tabIndent.Match(text) {
					err = fmt.Errorf("%w; YAML is indented with spaces, not tabs", err)
				}
				place := strings.TrimSuffix(name+":"+match[1], ":")
				return document{}, fmt.Errorf("%s: %s", place, err.Error()[len(match[0]):])
			}
			return document{}, fmt.Errorf("%s: %w", name, err)
		}
		next, err := w.walk(root.Content[0], path, 0)
		switch {
		case err != nil:
			return document{}, fmt.Errorf("%s:%d: %w", name, w.line, err)
		case next != nil && tree != nil:
			return document{}, fmt.Errorf("%s:%d: a spec is one YAML document, and a second starts here", name, root.Line)
		case next != nil:
			tree = next
		}
	}
}

type yamlWalker struct {
	lines map[string]int
	order order
	line  int // of the node last visited
	nodes int
}

func (w *yamlWalker) walk(node *yaml.Node, path string, depth int) (any, error) {
	w.line = node.Line
	w.nodes++
	if w.nodes > maxSpecNodes || depth > maxSpecDepth {
		return nil, errTooLarge
	}
	switch {
	case node.Kind == yaml.AliasNode:
		return w.walk(node.Alias, path, depth+1)
	case node.Kind == yaml.MappingNode:
		return w.walkMapping(node, path, depth)
	case node.Kind == yaml.SequenceNode:
		list := make([]any, len(node.Content))
		for i, child := range node.Content {
			var err error
			if list[i], err = w.walk(child, path, depth+1); err != nil {
				return nil, err
			}
		}
		return list, nil
	case node.ShortTag() == "!!null":
		return nil, nil
	}
	return node.Value, nil
}

func (w *yamlWalker) walkMapping(node *yaml.Node, path string, depth int) (any, error) {
	mapping := map[string]any{}
	var inherited []any
	for i := 0; i < len(node.Content); i += 2 {
		name := node.Content[i]
		childPath := below(path, name.Value)
		w.order.note(strings.ReplaceAll(childPath, ".<<", ""))
		if _, seen := w.lines[childPath]; !seen {
			w.lines[childPath] = name.Line
		}
		child, err := w.walk(node.Content[i+1], childPath, depth+1)
		if err != nil {
			return nil, err
		}
		_, repeated := mapping[name.Value]
		switch list, isList := child.([]any); {
		case name.ShortTag() == "!!merge" && isList:
			inherited = append(inherited, list...)
		case name.ShortTag() == "!!merge":
			inherited = append(inherited, child)
		case repeated:
			w.line = name.Line
			return nil, fmt.Errorf("key %q is given twice", childPath)
		default:
			mapping[name.Value] = child
		}
	}
	for _, parent := range inherited {
		fields, ok := parent.(map[string]any)
		if !ok {
			return nil, errors.New("<< merges only mappings")
		}
		for name, value := range fields {
			if _, own := mapping[name]; !own {
				mapping[name] = value
			}
		}
	}
	return mapping, nil
}
