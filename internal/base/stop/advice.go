package stop

import (
	"errors"
	"os"
	"os/signal"
)

// EndCell ends a notebook's cell with an error. It is nil in any other program.
var EndCell func(error)

// Advise makes an interrupt end the cell with this advice, until release is called.
func Advise(advice string) (release func()) {
	if EndCell == nil {
		return func() {}
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	go func() {
		if _, interrupted := <-interrupts; interrupted {
			EndCell(errors.New(advice))
		}
	}()
	return func() {
		signal.Stop(interrupts)
		close(interrupts)
	}
}
