package tomlio

import (
	"encoding"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/BurntSushi/toml"
)

// A large mesh's files hold millions of values. At 64 modes the library took 1.0 s of processor time to write them,
// and 2.6 s to read them for verify. quickEncode and quickDecode do as it does for structs of numbers, texts and lists,
// and the tests hold them to it. They leave all else to the library, and so every error too.

// largeBytes is the size from which a text is worth quickDecode. The files that people write are smaller.
const largeBytes = 256 << 10

// shape is how a struct is a table.
type shape struct {
	members []member
	places  map[string]int // in members, by key in lower case
	unusual bool           // only the library knows what to do with it
}

type member struct {
	key                 string
	index               []int
	omitEmpty, omitZero bool
	custom              bool // its values write or read themselves
}

var shapes sync.Map // by type

func shapeOf(t reflect.Type) *shape {
	if known, ok := shapes.Load(t); ok {
		return known.(*shape)
	}
	s := &shape{places: map[string]int{}, unusual: isCustom(t)}
	s.add(t, nil)
	shapes.Store(t, s)
	return s
}

func (s *shape) add(t reflect.Type, index []int) {
	for field := range t.Fields() {
		tag := field.Tag.Get("toml")
		if tag == "-" || !field.IsExported() && !field.Anonymous {
			continue
		}
		words := strings.Split(tag, ",")
		m := member{key: words[0], index: append(slices.Clip(index), field.Index...), custom: isCustom(field.Type),
			omitEmpty: slices.Contains(words[1:], "omitempty"), omitZero: slices.Contains(words[1:], "omitzero")}
		if field.Anonymous && m.key == "" && field.Type.Kind() == reflect.Struct {
			s.add(field.Type, m.index)
			continue
		}
		if m.key == "" {
			m.key = field.Name
		}
		_, taken := s.places[strings.ToLower(m.key)]
		s.unusual = s.unusual || taken || field.Anonymous || bareLength(m.key) < len(m.key)
		s.places[strings.ToLower(m.key)], s.members = len(s.members), append(s.members, m)
	}
}

var (
	customMethods = []reflect.Type{reflect.TypeFor[encoding.TextMarshaler](), reflect.TypeFor[encoding.TextUnmarshaler](),
		reflect.TypeFor[toml.Marshaler](), reflect.TypeFor[toml.Unmarshaler]()}
	customTypes = []reflect.Type{reflect.TypeFor[time.Duration](), reflect.TypeFor[json.Number](), reflect.TypeFor[toml.Primitive]()}
)

func isCustom(t reflect.Type) bool {
	if slices.Contains(customTypes, t) || slices.ContainsFunc(customMethods, reflect.PointerTo(t).Implements) {
		return true
	}
	return (t.Kind() == reflect.Pointer || isList(t.Kind())) && isCustom(t.Elem())
}

func isList(kind reflect.Kind) bool { return kind == reflect.Slice || kind == reflect.Array }

// bareLength is the length of the key without quotes that text starts with.
func bareLength(text string) int {
	for i := range len(text) {
		if c := text[i]; (c < 'a' || c > 'z') && c != '_' && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != '-' {
			return i
		}
	}
	return len(text)
}

// isVerbatim reports whether a byte may stand as it is in a quoted text or a comment.
func isVerbatim(c byte) bool { return c >= ' ' && c != '\\' && c != 0x7f }
