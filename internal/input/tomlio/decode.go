// Package tomlio reads and writes TOML with the checks that the library leaves out:
// nesting, non-finite numbers, true line numbers, unknown keys and format versions.
package tomlio

import (
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"benchgen/internal/diag"
)

// Decode reads text, from the file called name, into v. It skips keys that v lacks,
// as the reader of a stored format must.
func Decode(name, text string, v any) error {
	if decodeLarge(text, v, false) {
		return nil
	}
	_, err := decode(name, text, v)
	return err
}

// DecodeStrict is Decode for files that people write: an unknown key is an error with a suggestion.
func DecodeStrict(name, text string, v any) error {
	if decodeLarge(text, v, true) {
		return nil
	}
	meta, err := decode(name, text, v)
	if err != nil {
		return err
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		key := unknown[0]
		word := key[len(key)-1]
		if len(key) > 1 && slices.Contains(keysOf(reflect.TypeOf(v), nil), word) {
			return diag.New("%s stands under [%s], where it does not belong", word, key[:len(key)-1]).At(name, Line(text, key...)).
				Fix("move it above the first line in square brackets")
		}
		return diag.New("unknown key %s", key).At(name, Line(text, key...)).
			Fix("%s", diag.Suggest(word, keysOf(reflect.TypeOf(v), key[:len(key)-1])))
	}
	// The library matches keys in any case, and picks at random when two spellings appear.
	spelling := map[string]string{}
	for _, key := range meta.Keys() {
		folded := strings.ToLower(key.String())
		if first, ok := spelling[folded]; ok && first != key.String() {
			return diag.New("%s is also spelt %s", key, first).At(name, Line(text, key...)).Fix("keep one spelling")
		}
		spelling[folded] = key.String()
	}
	return nil
}

func decode(name, text string, v any) (toml.MetaData, error) {
	if err := screen(text); err != nil {
		return toml.MetaData{}, diag.Place(err, name, 0)
	}
	meta, err := toml.Decode(text, v)
	if err != nil {
		return meta, diag.Place(explain(err, text, v), name, 0)
	}
	return meta, nil
}

var typeMismatch = regexp.MustCompile(`^toml: (?:line \d+ )?\(last key "(.*?)"\): (?s:(.*))`)

func explain(err error, text string, v any) *diag.Error {
	var syntax toml.ParseError
	if errors.As(err, &syntax) {
		f := &diag.Error{Line: syntax.Position.Line, Cause: syntax.Message}
		if lines := strings.Split(text, "\n"); f.Line >= 1 && f.Line <= len(lines) {
			f.Source = lines[f.Line-1]
			f.Column = len([]rune(f.Source[:max(0, min(syntax.Position.Col-1, len(f.Source)))])) + 1
		}
		f.Remedy = syntaxRemedy(f.Source)
		if strings.HasPrefix(f.Cause, "expected a comma") && strings.HasPrefix(strings.TrimSpace(f.Source), "{") {
			f.Remedy = "put a comma after each closing brace of the list; the line above may lack its own"
		}
		return f
	}
	match := typeMismatch.FindStringSubmatch(err.Error())
	if match == nil {
		return &diag.Error{Cause: err.Error()}
	}
	cause := strings.NewReplacer("incompatible types: TOML value has type", "found", "; destination has type", " where it needs",
		"int64", "integer", "float64", "float", "slice", "list", "[]any", "list", "map[string]any", "table").Replace(match[2])
	return &diag.Error{Line: mismatchLine(text, match[1], v), Cause: match[1] + ": " + cause,
		Remedy: "text needs quotes; numbers, true and false must not have them"}
}

// mismatchLine finds which use of a key has the wrong type. The library cites the last use, right or wrong.
func mismatchLine(text, key string, v any) int {
	uses := find(text, key)
	for _, use := range uses {
		if _, err := toml.Decode(use.alone, reflect.New(reflect.TypeOf(v).Elem()).Interface()); err != nil {
			return use.line
		}
	}
	if len(uses) > 0 {
		return uses[0].line
	}
	return 0
}

// keysOf lists the keys of the table that path leads to in the type t.
func keysOf(t reflect.Type, path []string) []string {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() == reflect.Map && len(path) > 0 {
		return keysOf(t.Elem(), path[1:])
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	var keys []string
	for _, field := range reflect.VisibleFields(t) {
		key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		if key == "" || key == "-" {
			continue
		}
		if len(path) > 0 && strings.EqualFold(key, path[0]) {
			return keysOf(field.Type, path[1:])
		}
		keys = append(keys, key)
	}
	return keys
}
