package compile

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/input/units"
)

// Set gives one key a value, as --set does. The key is one of a spec file, such as strategy or loop.bin, or of a
// parts file, such as part.photodiode.efficiency or component.HD1.loss. The value needs no quotes.
// Set refuses an unknown key and a value of the wrong type; Build checks the rest, as it does for files.
// Copies of the spec that were made before are not changed.
func (s *Spec) Set(key, value string) error {
	value = unquoted(strings.TrimSpace(value))
	if partsfile.IsSetting(key) {
		setting, err := partsfile.ParseSetting(key, value)
		if err == nil {
			s.settings = append(slices.Clip(s.settings), setting)
		}
		return err
	}
	if name, isParameter := strings.CutPrefix(strings.TrimSpace(key), parameterPrefix); isParameter {
		return s.setParameter(name, value)
	}
	if isFigure, err := s.setFigure(strings.TrimSpace(key), value); isFigure {
		return err
	}
	fields, keys := map[string]reflect.Value{}, []string{}
	for name, field := range tomlio.Fields(s) {
		fields[name], keys = field, append(keys, name)
	}
	name := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
	field, known := fields[name]
	if !known {
		return diag.New("unknown key %s", textio.Quote(key)).Fix("%s", suggestKey(name, keys))
	}
	if field.Kind() == reflect.Map {
		return diag.New("the key %s lacks a name", name).Fix("write %s.NAME=VALUE", name)
	}
	if field.Kind() == reflect.Slice && field.Type().Elem().Kind() == reflect.Struct {
		return diag.New("%s is a list of tables, which cannot be set by a key", name).Fix("write [[%s]] in the spec", name)
	}
	if name == "rates" || name == "exchange_rates" { // either replaces both
		s.Rates, s.ExchangeRates = nil, nil
	}
	return setField(field, name, value)
}

func suggestKey(name string, keys []string) string {
	for _, table := range []string{"part.", "component."} {
		for _, path := range []string{table + name, table + name[strings.Index(name, ".")+1:]} {
			if s, err := partsfile.ParseSetting(path, ""); err == nil && (s.Role != "" || strings.ContainsAny(s.Component, "0123456789")) {
				return "did you mean " + s.Path() + "?"
			}
		}
	}
	if i := slices.IndexFunc(keys, func(key string) bool { return strings.HasSuffix(key, "."+name) }); i >= 0 {
		return "did you mean " + keys[i] + "?"
	}
	return diag.Suggest(name, append(keys, "part.ROLE.KEY", "component.ID.KEY"))
}

func unquoted(text string) string {
	if len(text) > 1 && (text[0] == '"' || text[0] == '\'') && strings.IndexByte(text[1:], text[0]) == len(text)-2 {
		return text[1 : len(text)-1]
	}
	return text
}

func setField(field reflect.Value, key, text string) error {
	var value any
	var err error
	wanted := "a whole number"
	switch field.Kind() {
	case reflect.String:
		value = text
	case reflect.Slice:
		if field.Type().Elem().Kind() == reflect.Int {
			value, err = wholeList(text)
			wanted = "a list such as [0, 2]"
			break
		}
		value, err = textList(text)
		wanted = `a list such as ["x1 + x2", "p1 - p2"]`
	case reflect.Bool:
		value, err = strconv.ParseBool(text)
		wanted = "true or false"
	case reflect.Float64:
		value, err = units.Number(text)
		wanted = "a number"
	case reflect.Uint64:
		value, err = strconv.ParseUint(text, 10, 63)
	case reflect.Pointer:
		var number int
		number, err = strconv.Atoi(text)
		value = &number
	default:
		value, err = strconv.Atoi(text)
	}
	if err != nil {
		return diag.New("%s is %s", key, textio.Quote(text)).Fix("give %s", wanted)
	}
	// Elsewhere 0 stands for the default, which the user has not asked for.
	if (value == 0 || value == 0.0) && key != "photons" {
		return diag.New("%s must not be 0", key).Fix("give another value, or leave the key out")
	}
	field.Set(reflect.ValueOf(value).Convert(field.Type()))
	return nil
}

func textList(text string) ([]string, error) {
	if !strings.HasPrefix(text, "[") {
		return strings.Split(text, ","), nil
	}
	var file struct{ List []string }
	err := tomlio.DecodeStrict("", "list = "+text, &file)
	return file.List, err
}
