package tomlio

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// quickDecode reads text that is laid out as we write it into the zero struct that v points to, as the library would.
// Otherwise it leaves v as it was and reports false; if strict, also where v lacks a key.
func quickDecode(text string, v any, strict bool) bool {
	target := reflect.ValueOf(v)
	if target.Kind() != reflect.Pointer || target.Elem().Kind() != reflect.Struct || !target.Elem().IsZero() ||
		!strings.HasSuffix(text, "\n") || !utf8.ValidString(text) {
		return false
	}
	d := quickDecoder{rest: text, strict: strict}
	ok := d.enter("", target.Elem())
	for ok && d.rest != "" {
		ok = d.line() && d.take("\n")
	}
	if !ok {
		target.Elem().SetZero()
	}
	return ok
}

// Anything deeper, or a table with more keys, is not of our making.
const deepest, mostKeys = 8, 100

// quickDecoder's rest always ends in a newline, at which every token stops. A Value that is not valid stands for a key that is skipped.
type quickDecoder struct {
	rest   string
	strict bool
	open   []openTable // the root, and each table in the one before
}

type openTable struct {
	name   string
	value  reflect.Value
	shape  *shape
	keys   []string // defined so far
	arrays []string // those of them that are arrays of tables
}

func (d *quickDecoder) take(prefix string) (found bool) {
	d.rest, found = strings.CutPrefix(d.rest, prefix)
	return found
}

func (d *quickDecoder) cut(length int) (token string) {
	token, d.rest = d.rest[:length], d.rest[length:]
	return token
}

func (d *quickDecoder) line() bool {
	switch d.rest[0] {
	case '\n':
		return true
	case '#':
		for isVerbatim(d.rest[0]) {
			d.cut(1)
		}
		return true
	case '[':
		return d.heading()
	}
	v, ok := d.define(d.cut(bareLength(d.rest)), false)
	return ok && d.take(" = ") && d.value(v, 0)
}

// define returns where a key of the innermost table goes.
func (d *quickDecoder) define(key string, array bool) (v reflect.Value, ok bool) {
	t := &d.open[len(d.open)-1]
	if again := array && slices.Contains(t.arrays, key); !again {
		if key == "" || len(t.keys) > mostKeys || slices.Contains(t.keys, key) {
			return v, false
		}
		if t.keys = append(t.keys, key); array {
			t.arrays = append(t.arrays, key)
		}
	}
	if t.shape == nil {
		return v, true
	}
	at, known := t.shape.places[strings.ToLower(key)]
	if !known {
		return v, !d.strict
	}
	m := &t.shape.members[at]
	if v = t.value.FieldByIndex(m.index); v.Kind() == reflect.Pointer && !array {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	return v, m.key == key && !m.custom
}

// heading opens a table within those that are open.
func (d *quickDecoder) heading() bool {
	array, depth := d.take("[[") || !d.take("["), 1
	name := d.cut(bareLength(d.rest))
	for ; d.take("."); depth++ {
		if depth >= len(d.open) || d.open[depth].name != name {
			return false
		}
		name = d.cut(bareLength(d.rest))
	}
	d.open = d.open[:depth]
	v, ok := d.define(name, array)
	if !ok || depth > deepest || !d.take("]") || array && !d.take("]") {
		return false
	}
	if array && v.IsValid() {
		if v.Kind() != reflect.Slice {
			return false
		}
		v = extend(v)
	}
	return d.enter(name, v)
}

// extend returns a new last element of a slice.
func extend(v reflect.Value) reflect.Value {
	if v.Len() == v.Cap() {
		v.Grow(max(1, v.Len()))
	}
	v.SetLen(v.Len() + 1)
	return v.Index(v.Len() - 1)
}

func (d *quickDecoder) enter(name string, v reflect.Value) bool {
	d.open = slices.Grow(d.open, 1)[:len(d.open)+1]
	t := &d.open[len(d.open)-1]
	*t = openTable{name: name, value: v, keys: t.keys[:0], arrays: t.arrays[:0]}
	if v.Kind() != reflect.Struct {
		return !v.IsValid()
	}
	t.shape = shapeOf(v.Type())
	return !t.shape.unusual
}

func (d *quickDecoder) value(v reflect.Value, depth int) bool {
	switch {
	case d.take("["):
		return depth < deepest && d.list(v, depth+1)
	case d.take(`"`):
		text, ok := d.text()
		if v.Kind() == reflect.String {
			v.SetString(text)
			return ok
		}
		return ok && (!v.IsValid() || setAny(v, text))
	case d.rest[0] == 't' || d.rest[0] == 'f':
		truth := d.take("true")
		if v.Kind() == reflect.Bool {
			v.SetBool(truth)
		}
		return (truth || d.take("false")) && (!v.IsValid() || v.Kind() == reflect.Bool)
	}
	return d.number(v)
}

var anyType = reflect.TypeFor[any]()

func setAny(v reflect.Value, value any) bool {
	if v.Type() == anyType {
		v.Set(reflect.ValueOf(value))
	}
	return v.Type() == anyType
}

func (d *quickDecoder) list(v reflect.Value, depth int) bool {
	if v.IsValid() && !isList(v.Kind()) {
		items := []any{}
		return v.Type() == anyType && d.list(reflect.ValueOf(&items).Elem(), depth) && setAny(v, items)
	}
	count := 0
	for ; !d.take("]"); count++ {
		item := v
		if v.Kind() == reflect.Slice {
			item = extend(v)
		} else if v.IsValid() {
			if count == v.Len() {
				return false
			}
			item = v.Index(count)
		}
		if count > 0 && !d.take(", ") || !d.value(item, depth) {
			return false
		}
	}
	if v.Kind() == reflect.Slice && count == 0 {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	return !v.IsValid() || count == v.Len()
}

// text reads on from an opening quote.
func (d *quickDecoder) text() (text string, ok bool) {
	end := 0
	for d.rest[end] != '"' && isVerbatim(d.rest[end]) {
		end++
	}
	text = d.cut(end)
	return text, d.take(`"`)
}

func (d *quickDecoder) digits() string {
	end := 0
	for d.rest[end] >= '0' && d.rest[end] <= '9' {
		end++
	}
	return d.cut(end)
}

func (d *quickDecoder) number(v reflect.Value) bool {
	start := d.rest
	d.take("-")
	whole := d.digits()
	ok, length := whole == "0" || whole != "" && whole[0] != '0', len(start)-len(d.rest)
	if d.take(".") {
		ok = ok && d.digits() != ""
	}
	if d.take("e-") || d.take("e+") {
		ok = ok && d.digits() != ""
	}
	token := start[:len(start)-len(d.rest)]
	if len(token) > length {
		x, err := strconv.ParseFloat(token, 64)
		if v.Kind() == reflect.Float64 {
			v.SetFloat(x)
		}
		return ok && err == nil && (v.Kind() == reflect.Float64 || !v.IsValid() || setAny(v, x))
	}
	n, err := strconv.ParseInt(token, 10, 64)
	if v.CanInt() && !v.OverflowInt(n) {
		v.SetInt(n)
		return ok && err == nil
	}
	return ok && err == nil && (!v.IsValid() || setAny(v, n))
}
