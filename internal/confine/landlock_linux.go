package confine

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Landlock is called directly, since its Go library confines every thread, and so Tenure itself.
const (
	readFile = unix.LANDLOCK_ACCESS_FS_READ_FILE
	readDir  = unix.LANDLOCK_ACCESS_FS_READ_DIR
	// readTree includes moving files between folders, which Landlock forbids unless it is granted.
	readTree = readFile | readDir | unix.LANDLOCK_ACCESS_FS_REFER
)

// Available reports whether this system can confine. The first version of
// Landlock, before Linux 5.19, will not do: no file could be moved to another folder.
var Available = sync.OnceValue(func() bool {
	version, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, 0, 0, unix.LANDLOCK_CREATE_RULESET_VERSION)
	return errno == 0 && version >= 2
})

// Rules are a policy as the kernel holds it. They serve any number of processes.
type Rules struct {
	descriptor uintptr
	hidden     map[string]bool
	onTheWay   map[string]bool // the folders above what is hidden
}

// New turns a policy into rules. Landlock only grants, so a folder is hidden by granting all
// that lies beside the way down to it. The folders on that way cannot be listed, and
// a file that is made directly in one of them afterwards cannot be read.
func New(policy Policy) (*Rules, error) {
	attributes := unix.LandlockRulesetAttr{Handled_access_fs: readTree}
	descriptor, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, uintptr(unsafe.Pointer(&attributes)), unsafe.Sizeof(attributes), 0)
	if errno != 0 {
		return nil, fmt.Errorf("this machine cannot confine a command (Landlock: %w)", errno)
	}
	r := &Rules{descriptor, map[string]bool{}, map[string]bool{}}
	for _, path := range policy.Hidden {
		path = Real(path)
		r.hidden[path] = true
		for path != "/" {
			path = filepath.Dir(path)
			r.onTheWay[path] = true
		}
	}
	var err error
	if !r.hidden["/"] {
		err = r.grantAround("/")
	}
	for _, path := range policy.Readable {
		err = errors.Join(err, r.grantAround(Real(path)))
	}
	for _, path := range policy.Listable {
		err = errors.Join(err, r.grant(Real(path), readDir))
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// grantAround grants a path, but for what is hidden inside it.
func (r *Rules) grantAround(path string) (err error) {
	if !r.onTheWay[path] {
		return r.grant(path, readTree)
	}
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		// A link needs no rule: the kernel judges the place that it leads to.
		if inside := filepath.Join(path, entry.Name()); !r.hidden[inside] && entry.Type()&os.ModeSymlink == 0 {
			err = errors.Join(err, r.grantAround(inside))
		}
	}
	if len(entries) == 0 {
		return r.grantKnown(path)
	}
	return err
}

// grantKnown passes through a folder that the user may enter but not list, such as /home on many clusters.
func (r *Rules) grantKnown(folder string) (err error) {
	home, _ := os.UserHomeDir()
	ways := []string{Real(home)}
	for way := range r.onTheWay {
		ways = append(ways, way)
	}
	for _, way := range ways {
		if way != folder && filepath.Dir(way) == folder && !r.hidden[way] {
			err = errors.Join(err, r.grantAround(way))
		}
	}
	return err
}

func (r *Rules) grant(path string, access uint64) error {
	descriptor, err := unix.Open(path, unix.O_PATH|unix.O_NOFOLLOW|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil // it is gone, or out of the user's reach in any case
	}
	defer unix.Close(descriptor)
	var status unix.Stat_t
	if unix.Fstat(descriptor, &status) != nil {
		return nil
	}
	if status.Mode&unix.S_IFMT != unix.S_IFDIR {
		access &= readFile
	}
	if access == 0 {
		return nil
	}
	rule := unix.LandlockPathBeneathAttr{Allowed_access: access, Parent_fd: int32(descriptor)}
	_, _, errno := unix.Syscall6(unix.SYS_LANDLOCK_ADD_RULE, r.descriptor, unix.LANDLOCK_RULE_PATH_BENEATH, uintptr(unsafe.Pointer(&rule)), 0, 0, 0)
	if errno != 0 && errno != unix.EBADFD { // which is for files that Landlock never restricts
		return fmt.Errorf("letting a confined command read %s: %w", path, errno)
	}
	return nil
}

// Start calls start on a confined thread, whose children inherit the rules. The thread then ends.
func (r *Rules) Start(start func() error) error {
	result := make(chan error)
	go func() {
		runtime.LockOSThread()
		if unix.Gettid() == unix.Getpid() { // the first thread never ends, so hold it while another is taken
			defer runtime.UnlockOSThread()
			result <- r.Start(start)
			return
		}
		err := r.restrictThread()
		if err == nil {
			err = start()
		}
		result <- err
	}()
	return <-result
}

func (r *Rules) restrictThread() error {
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return fmt.Errorf("confining the command: %w", err)
	}
	if _, _, errno := unix.Syscall(unix.SYS_LANDLOCK_RESTRICT_SELF, r.descriptor, 0, 0); errno != 0 {
		return fmt.Errorf("confining the command: %w", errno)
	}
	return nil
}

// Close frees the rules. Processes that have started stay confined.
func (r *Rules) Close() { unix.Close(int(r.descriptor)) }
