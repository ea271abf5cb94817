package tomlio

import (
	"reflect"
	"testing"
)

func TestCommentsStayWithTheirKeys(t *testing.T) {
	for name, c := range map[string]struct{ users, written, want string }{
		"none": {"b = 1\n\n\na = '#'\n", "a = \"#\"\nb = 2\n", "a = \"#\"\nb = 2\n"},
		"above and beside": {
			"# Ours.\r\nGate = 'x # y'   # weak\r\n\r\n# Measured.\r\ntable.width = 1\r\n",
			"name = \"n\"\ngate = \"x\"\n\n[table]\nwidth = 2\n",
			"name = \"n\"\n# Ours.\ngate = \"x\"   # weak\n\n[table]\n\n# Measured.\nwidth = 2\n",
		},
		"keys that are commented out stay in their table": {
			"a = 1\n#b = 2\n", "a = 1\nc = 3\n\n[t]\nd = 4\n", "a = 1\nc = 3\n\n#b = 2\n\n[t]\nd = 4\n",
		},
		"a key or table has gone": {
			"# Why.\na = 1 # Too much?\n[t] # Old.\nb = 1\n", "c = 1\n\n[u]\nd = 1\n", "c = 1\n\n# Why.\n# Too much?\n\n[u]\nd = 1\n\n# Old.\n",
		},
		"within a list, and not within a long string": {
			"a = [\n  1, # one ]\n  2,\n]\nb = \"\"\"\n# text\n\"\"\"", "a = [1, 2]\nb = \"# text\"\n", "# one ]\na = [1, 2]\nb = \"# text\"\n",
		},
		"the tables of an array": {
			"a = 1\n[[pin]]\npart = 'M1'\n# By the door.\n[[pin]]\nx = 1 # bolted\npart = 'in1'\n",
			"a = 1\n\n[[pin]]\npart = \"IN1\"\nx = 2\n\n[[pin]]\npart = \"M2\"\nx = 3\n",
			"a = 1\n\n# By the door.\n[[pin]]\npart = \"IN1\"\nx = 2 # bolted\n\n[[pin]]\npart = \"M2\"\nx = 3\n",
		},
	} {
		got := string(KeepComments([]byte(c.written), c.users))
		if got != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, c.want)
		}
		if again := string(KeepComments([]byte(c.written), got)); again != got {
			t.Errorf("%s: a second time gives\n%s", name, again)
		}
	}
}

func TestAKeyThatWouldBeLostIsNoticed(t *testing.T) {
	written := []byte("[part.lens]\nprice = { value = \"2 EUR\" }\n")
	if !KeepsKeys(written, "[part.'Lens']\nprice = 2") || KeepsKeys(written, "[part.lens]\nnotes = 'scratched'") {
		t.Error("a price is kept, and a note is not")
	}
}

func FuzzKeepComments(f *testing.F) {
	const written = "a = 1\n\n[t]\nb = \"#\"\n\n[[pin]]\npart = \"M1\"\n"
	f.Add("# top\na = [ # one\n 1] # two\nt = {b = '''#\n'''} # three\n\n# four\n[[pin]] # five\npart = \"m1\"\n# six")
	f.Fuzz(func(t *testing.T, users string) {
		var theirs, want, got map[string]any
		if Decode("", users, &theirs) != nil {
			return
		}
		kept := string(KeepComments([]byte(written), users))
		if Decode("", written, &want) != nil || Decode("", kept, &got) != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("the comments have changed the file:\n%q", kept)
		}
		if again := string(KeepComments([]byte(written), kept)); again != kept {
			t.Fatalf("%q becomes %q", kept, again)
		}
	})
}
