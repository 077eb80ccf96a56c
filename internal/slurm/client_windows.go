package slurm

import "os/exec"

func shieldFromTerminal(*exec.Cmd) {}
