package tomlio

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"strconv"
)

// quickEncode appends what the library's encoder would, without indents, or else reports false.
func quickEncode(out []byte, v any) ([]byte, bool) {
	e, root := quickEncoder{out: out, start: len(out)}, reflect.Indirect(reflect.ValueOf(v))
	if root.Kind() != reflect.Struct {
		return nil, false
	}
	e.table("", root)
	return e.out, !e.unusual
}

type quickEncoder struct {
	out     []byte
	start   int
	unusual bool
}

// table writes a struct's values and then its tables. The path is empty, or ends in a dot.
func (e *quickEncoder) table(path string, v reflect.Value) {
	s := shapeOf(v.Type())
	if e.unusual = e.unusual || s.unusual; e.unusual {
		return
	}
	var later []int
	for i := range s.members {
		m := &s.members[i]
		switch value, shown := e.shown(m, v); {
		case !shown:
		case value.Kind() == reflect.Struct || isList(value.Kind()) && value.Len() > 0 && value.Type().Elem().Kind() == reflect.Struct:
			later = append(later, i)
		default:
			e.out = append(append(e.out, m.key...), " = "...)
			e.value(value)
			e.out = append(e.out, '\n')
		}
	}
	for _, i := range later {
		value, _ := e.shown(&s.members[i], v)
		e.tables(path, s.members[i].key, value)
	}
}

func (e *quickEncoder) tables(path, key string, v reflect.Value) {
	inner := path + key + "."
	if v.Kind() == reflect.Struct {
		e.heading(path == "", "["+path+key+"]\n")
		e.table(inner, v)
		return
	}
	heading, start := "[["+path+key+"]]\n", len(e.out)
	for i := range v.Len() {
		e.heading(true, heading)
		e.table(inner, v.Index(i))
		const sample, spare = 256, 1.5
		// Growing a long file step by step would copy it five times over.
		if i+1 == sample {
			e.out = slices.Grow(e.out, int(spare*float64((len(e.out)-start)/sample*v.Len())))
		}
	}
}

func (e *quickEncoder) heading(apart bool, text string) {
	if apart && len(e.out) > e.start {
		e.out = append(e.out, '\n')
	}
	e.out = append(e.out, text...)
}

// shown returns a member's value behind any pointer or interface, and whether it is written.
func (e *quickEncoder) shown(m *member, of reflect.Value) (v reflect.Value, shown bool) {
	v = of.FieldByIndex(m.index)
	switch kind := v.Kind(); {
	case !m.omitEmpty:
	case isList(kind) || kind == reflect.Map || kind == reflect.String:
		if v.Len() == 0 {
			return v, false
		}
	case kind == reflect.Struct && !v.Type().Comparable():
		e.unusual = true
	case (kind == reflect.Bool || kind == reflect.Struct) && v.IsZero():
		return v, false
	}
	for v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
		if v.IsNil() {
			return v, false
		}
		e.unusual = e.unusual || v.Kind() == reflect.Interface && isCustom(v.Elem().Type())
		v = v.Elem()
	}
	e.unusual = e.unusual || m.custom
	if v.Kind() == reflect.Slice || v.Kind() == reflect.Map {
		return v, !v.IsNil()
	}
	return v, !m.omitZero || !(v.CanFloat() && v.Float() == 0 || (v.CanInt() || v.CanUint()) && v.IsZero())
}

func (e *quickEncoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		e.text(v.String())
	case kind == reflect.Float64 && math.Abs(v.Float()) <= math.MaxFloat64:
		start := len(e.out)
		if e.out = strconv.AppendFloat(e.out, v.Float(), 'g', -1, 64); !bytes.ContainsAny(e.out[start:], ".e") {
			e.out = append(e.out, ".0"...)
		}
	case v.CanInt():
		e.out = strconv.AppendInt(e.out, v.Int(), 10)
	case v.CanUint():
		e.out = strconv.AppendUint(e.out, v.Uint(), 10)
	case kind == reflect.Bool:
		e.out = strconv.AppendBool(e.out, v.Bool())
	case kind == reflect.Array || kind == reflect.Slice && !v.IsNil():
		e.out = append(e.out, '[')
		for i := range v.Len() {
			if i > 0 {
				e.out = append(e.out, ", "...)
			}
			e.value(v.Index(i))
		}
		e.out = append(e.out, ']')
	default:
		e.unusual = true
	}
}

func (e *quickEncoder) text(text string) {
	for i := range len(text) {
		e.unusual = e.unusual || !isVerbatim(text[i]) || text[i] == '"'
	}
	e.out = append(append(append(e.out, '"'), text...), '"')
}
