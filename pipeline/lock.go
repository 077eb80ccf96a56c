package pipeline

import (
	"context"
	"os"
	"time"

	"github.com/gofrs/flock"
)

const (
	// storeLock is shared by all who use the store, and held alone by a collection.
	storeLock = "store"
	lockPoll  = 20 * time.Millisecond
)

type lockMode int

const (
	exclusive lockMode = iota
	shared
)

// lock takes an operating-system lock, which dies with its process. If it has
// to wait, it calls waiting first.
func (s *store) lock(ctx context.Context, name string, mode lockMode, waiting func()) (unlock func(), err error) {
	path := s.path("locks", name)
	file, err := s.create(path, 0)
	if err != nil {
		return nil, explainWrite(err, s.dir)
	}
	file.Close()
	lock := flock.New(path, flock.SetFlag(os.O_RDWR)) // NFS locks only files open for writing
	try, wait := lock.TryLock, lock.TryLockContext
	if mode == shared {
		try, wait = lock.TryRLock, lock.TryRLockContext
	}
	held, err := try()
	if !held && err == nil {
		waiting()
		_, err = wait(ctx, lockPoll)
	}
	if err != nil {
		return nil, err
	}
	return func() { lock.Close() }, nil
}
