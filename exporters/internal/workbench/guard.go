package workbench

import (
	"crypto/subtle"
	"fmt"
	"net/http"
	"slices"

	"benchgen/internal/limits"
)

const (
	mostHeaderBytes = 32 << 10 // with the cookies of other programs on this machine
	mostBodyBytes   = limits.SpecBytes
	// mostRequests is the number that are served at once.
	mostRequests = 16
)

// guard lets through only the requests of the page whose address was printed.
type guard struct {
	hosts   []string
	token   string
	policy  string
	serving chan struct{}
	next    http.Handler
}

func newGuard(port int, token string, next http.Handler) *guard {
	hosts := []string{fmt.Sprintf("%s:%d", loopback, port), fmt.Sprintf("localhost:%d", port)}
	return &guard{hosts: hosts, token: token, policy: policy(), serving: make(chan struct{}, mostRequests), next: next}
}

func (g *guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", g.policy)
	header.Set("Cache-Control", "no-store")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	if reason := g.objection(r); reason != "" {
		http.Error(w, reason, http.StatusForbidden)
		return
	}
	select {
	case g.serving <- struct{}{}:
		defer func() { <-g.serving }()
		r.Body = http.MaxBytesReader(w, r.Body, mostBodyBytes)
		g.next.ServeHTTP(w, r)
	default:
		http.Error(w, "Too many requests are waiting.", http.StatusTooManyRequests)
	}
}

// objection is empty for a request that may be served.
func (g *guard) objection(r *http.Request) string {
	_, hasOrigin := r.Header["Origin"]
	switch {
	case !slices.Contains(g.hosts, r.Host): // another site can point its own name at this machine
		return "The workbench answers only at the address that benchgen serve printed."
	case hasOrigin && r.Header.Get("Origin") != "http://"+r.Host:
		return "The workbench answers only its own page."
	case subtle.ConstantTimeCompare([]byte(r.URL.Query().Get("token")), []byte(g.token)) != 1:
		// It travels in the address, as a cookie would also go to every other port of this machine.
		return "The token is missing or wrong. Open the whole address that benchgen serve printed; each start has a new one."
	}
	return ""
}
