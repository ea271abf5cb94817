package workbench

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
)

// Options say where to listen, and whom to tell.
type Options struct {
	Port     int // 0 takes any that is free
	Progress func(step string)
	Ready    func(address string)
}

const (
	loopback = "127.0.0.1"
	// A request arrives within readTime. Its answer takes as long as a build does.
	readTime, idleTime = 10 * time.Second, time.Minute
	// partingTime is how long the last answers may take to leave.
	partingTime = time.Second
)

// Serve opens a built folder, and serves it until ctx ends. It reports whether the bench had changes that were not saved.
func Serve(ctx context.Context, dir string, exporter Exporter, opt Options) (unsaved bool, err error) {
	confinement, err := textio.Confine(dir)
	if err != nil {
		return false, err
	}
	defer confinement.Release()
	listener, err := net.Listen("tcp4", net.JoinHostPort(loopback, strconv.Itoa(opt.Port)))
	if err != nil {
		return false, diag.New("cannot listen: %v", err).Fix("choose another port, or none")
	}
	defer func() { _ = listener.Close() }()

	s := &session{builder: builder{dir, confinement}, exporter: exporter, lifetime: ctx}
	folder, err := s.open(ctx, opt.Progress)
	if ctx.Err() != nil {
		return false, nil
	} else if err != nil {
		return false, err
	}
	s.adopt(folder)
	s.shown.Store(s.view())

	g := newGuard(listener.Addr().(*net.TCPAddr).Port, rand.Text(), routes(s))
	server := &http.Server{
		Handler: g, BaseContext: func(net.Listener) context.Context { return ctx },
		ReadTimeout: readTime, IdleTimeout: idleTime, MaxHeaderBytes: mostHeaderBytes,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	opt.Ready(fmt.Sprintf("http://%s/?token=%s", listener.Addr(), g.token))
	select {
	case <-ctx.Done():
	case err = <-failed:
	}

	// A save that is renaming its files ends first.
	s.working.Lock()
	unsaved = len(s.history.unsavedEdits()) > 0 || s.history.undidSaved()
	s.working.Unlock()
	parting, cancel := context.WithTimeout(context.WithoutCancel(ctx), partingTime)
	defer cancel()
	if server.Shutdown(parting) != nil {
		err = errors.Join(err, server.Close())
	}
	return unsaved, err
}
