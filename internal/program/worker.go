package program

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"tenure/pipeline"
)

// marker comes before an answer. All else that a program prints is its log.
const marker = "@tenure "

// A worker is a long-lived process. It serves one request at a time, for any stage of the run.
type worker struct {
	process *pipeline.Process
	pid     int
	input   *os.File
	// answers is closed once the program has ended, and exit is then set.
	answers  chan []byte
	exit     error
	answered bool
}

func (c *call) startWorker(ctx context.Context) (w *worker, err error) {
	if c.box, err = c.task.NewSandbox(); err != nil {
		return nil, err
	}
	command := c.command()
	requests, input, errIn := os.Pipe()
	output, printed, errOut := os.Pipe()
	command.Stdin, command.Stdout = requests, printed
	w = &worker{input: input, answers: make(chan []byte, 1)}
	if err = errors.Join(errIn, errOut); err == nil {
		w.process, err = c.box.Start(context.WithoutCancel(ctx), command) // its sandbox ends it
	}
	requests.Close()
	printed.Close()
	if err != nil {
		input.Close()
		output.Close()
		return nil, notStarted(err)
	}
	w.pid = command.Process.Pid
	go w.listen(output, c.box.Log())
	return w, nil
}

// listen sorts what the program prints into answers and log, until it ends.
func (w *worker) listen(output *os.File, log io.Writer) {
	ended := make(chan error, 1)
	go func() {
		ended <- w.process.Wait()
		// A child that it left running may hold the pipe open.
		time.AfterFunc(time.Second, func() { output.Close() })
	}()
	lines := bufio.NewReaderSize(output, 1<<16)
	for more := true; more; {
		line, err := lines.ReadBytes('\n')
		more = err == nil
		before, answer, marked := bytes.Cut(line, []byte(marker))
		if marked && (len(bytes.TrimSpace(before)) == 0 || bytes.HasPrefix(bytes.TrimSpace(answer), []byte("{"))) {
			select {
			case w.answers <- answer:
			default: // one unasked answer is waiting already, and converse will report it
			}
			line = before
		}
		if len(bytes.TrimSpace(line)) > 0 {
			log.Write(line)
		}
	}
	w.exit = <-ended
	w.input.Close()
	close(w.answers)
}

// converse asks a worker, or a new one if it is nil.
func (c *call) converse(ctx context.Context, w *worker) (answer Answer, err error) {
	line := c.request.line()
	c.written = map[string][]byte{requestJSON: line}
	if w == nil {
		if w, err = c.startWorker(ctx); err != nil {
			return answer, err
		}
	}
	if len(w.answers) > 0 {
		return answer, errors.New("the program printed more than one answer to a request; only one line for each may begin with " + marker)
	}
	go w.input.Write(line) // a program that does not read must not hold up the time limit
	text, err := await(ctx, c, w.answers, watchInput(w.pid))
	switch {
	case err != nil:
		return answer, err
	case text == nil && w.exit == nil && w.answered: // a program may answer a few requests, and then leave
		c.box.Close()
		return c.converse(ctx, nil)
	case text == nil && w.exit == nil:
		return answer, errors.New("the program ended without a line that begins with " + marker + "; if it writes results.txt, set once = true")
	case text == nil:
		return answer, fmt.Errorf("the program crashed (%w)", w.exit)
	}
	if answer, err = parseJSON(text); err != nil {
		return answer, fmt.Errorf("the program's answer cannot be read: %w", err)
	}
	c.worker, w.answered = w, true
	return answer, nil
}

// watchInput returns a check, for once a second, that fails if a process has gone back to
// reading its input without answering. It can tell only where the system has Linux's /proc.
func watchInput(pid int) func() error {
	const seconds = 3
	var last []byte
	idle := 0
	return func() error {
		read := func(file string) []byte {
			text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/%s", pid, file))
			return text
		}
		// The state holds the time that all its threads have used, and a call's first argument is the file.
		state, call := read("stat"), bytes.Fields(read("syscall"))
		reading := len(call) > 1 && string(call[1]) == "0x0" && bytes.Contains(read("wchan"), []byte("pipe_read"))
		idle++
		if !reading || !bytes.Equal(state, last) {
			last, idle = state, 0
		}
		if idle < seconds {
			return nil
		}
		return errors.New("the program is waiting for more input, and has not answered: it must read one line at a time, " +
			"print one line that begins with " + marker + "for each, and flush its output")
	}
}
