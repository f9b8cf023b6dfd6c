package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// Ctrl-C reaches every process of a pipe at once. If the early stages died of
// it, the last would have nothing to give an answer from, so they all work on
// for this long.
const grace = 350 * time.Millisecond

// handlerDelay is how long a signal still kills a process that has just started. Installing a handler
// starts two threads, which would be a tenth of a run on a few items, and nobody interrupts one so soon.
const handlerDelay = 10 * time.Millisecond

// ErrInterrupted is the cause of the contexts that Interrupts returns.
var ErrInterrupted = errors.New("interrupted")

// Interrupts catches Ctrl-C and SIGTERM. The first context ends with the signal,
// and the second after a short grace. From then on a signal kills the process.
//
// A shell starts a script's background jobs with Ctrl-C ignored, and then it stays
// ignored. SIGTERM cannot: Go's runtime takes it over before any code can ask.
func Interrupts() (signalled, expired context.Context) {
	signalled, onSignal := context.WithCancelCause(context.Background())
	expired, onExpiry := context.WithCancelCause(context.Background())
	time.AfterFunc(handlerDelay, func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, syscall.SIGTERM)
		if !signal.Ignored(os.Interrupt) {
			signal.Notify(signals, os.Interrupt)
		}
		<-signals
		onSignal(ErrInterrupted)
		time.Sleep(grace)
		onExpiry(ErrInterrupted)
		signal.Stop(signals)
	})
	return signalled, expired
}

// OutlastInterrupt makes a command in the middle of a pipe exit with the status
// Stopped a short grace after Ctrl-C, unless it has finished by then. The
// context ends with the signal: a stream that breaks off after that is no news.
func OutlastInterrupt() context.Context {
	signalled, expired := Interrupts()
	context.AfterFunc(expired, func() { os.Exit(int(GiveUp())) })
	return signalled
}

// GiveUp returns the status of a command that an interrupt leaves with input unread. It
// says so if it ends the pipe: otherwise a later command will.
func GiveUp() Status {
	gaveUp.Do(func() {
		if info, err := os.Stdout.Stat(); err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeSocket) == 0 {
			Note(os.Stderr, commandName, Unfinished)
		}
	})
	return Stopped
}

// Unfinished is the message for input that an interrupt has left without an answer.
const Unfinished = "interrupted before the end of the input"

var (
	commandName string // of the process
	gaveUp      sync.Once
)
