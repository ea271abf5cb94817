package workbench

import (
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestOnlySoManyRequestsAreServedAtOnce(t *testing.T) {
	var g *guard
	var statuses []int
	ask := func() {
		answer := httptest.NewRecorder()
		g.ServeHTTP(answer, httptest.NewRequest("GET", "http://localhost:8732/?token=word", nil))
		statuses = append(statuses, answer.Code)
	}
	// Each request stays open while the next arrives.
	g = newGuard(8732, "word", http.HandlerFunc(func(http.ResponseWriter, *http.Request) { ask() }))
	ask()
	if len(statuses) != mostRequests+1 || statuses[0] != http.StatusTooManyRequests || statuses[1] != http.StatusOK || len(g.serving) != 0 {
		t.Errorf("the answers, from the last request to the first: %v", statuses)
	}
}
