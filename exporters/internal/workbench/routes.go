package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
)

// asker is the page that sends a request, and the revision that it shows.
type asker struct {
	Page     string `json:"page"`
	Revision int    `json:"revision"`
}

type request struct {
	asker
	Edit edit `json:"edit"`
}

var errUnknownEdit = errors.New("there is no such kind of edit")

func routes(s *session) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = io.WriteString(w, page()) // the browser may have gone
	})
	mux.HandleFunc("GET /view", func(w http.ResponseWriter, _ *http.Request) { reply(w, s.shown.Load()) })
	mux.HandleFunc("GET /folder", func(w http.ResponseWriter, _ *http.Request) {
		reply(w, map[string]any{"changed": someOf(s.watched.Load().changed(false)), "revision": s.shown.Load().Revision})
	})
	for path, act := range map[string]action{
		"/edit": func(ctx context.Context, r request) (*view, error) {
			if !r.Edit.known() {
				return nil, errUnknownEdit
			}
			return s.edit(ctx, r.asker, r.Edit)
		},
		"/undo":   func(ctx context.Context, r request) (*view, error) { return s.walk(ctx, r.asker, -1) },
		"/redo":   func(ctx context.Context, r request) (*view, error) { return s.walk(ctx, r.asker, 1) },
		"/stop":   func(ctx context.Context, r request) (*view, error) { return s.walk(ctx, r.asker, 0) },
		"/save":   func(ctx context.Context, r request) (*view, error) { return s.saveFolder(ctx, r.asker) },
		"/reload": func(ctx context.Context, r request) (*view, error) { return s.reload(ctx, r.asker) },
		"/report": func(ctx context.Context, _ request) (*view, error) { return s.report(ctx) },
	} {
		mux.Handle("POST "+path, act)
	}
	return mux
}

// action answers a request with the view that follows, or with no content if a later request has overtaken it.
type action func(context.Context, request) (*view, error)

func (act action) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// Only once the body has been read to its end does the request's context end with its connection.
	body, err := io.ReadAll(r.Body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		http.Error(w, fmt.Sprintf("A request may have at most %d bytes.", mostBodyBytes), http.StatusRequestEntityTooLarge)
		return
	}
	var asked request
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(body))
		decoder.DisallowUnknownFields()
		err = decoder.Decode(&asked)
	}
	var shown *view
	if err == nil {
		shown, err = act(r.Context(), asked)
	}
	switch {
	case errors.Is(err, context.Canceled):
		w.WriteHeader(http.StatusNoContent)
	case err != nil:
		http.Error(w, err.Error(), http.StatusBadRequest)
	default:
		reply(w, shown)
	}
}

func reply(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // it would double the size of the drawings
	_ = encoder.Encode(value)    // the browser may have gone
}
