package cli

import "tenure/internal/audit/provenance"

// afterRun writes what follows from the run record rather than from a stage.
func (a *app) afterRun(w *workspace) error { return provenance.UpdateCrate(w.engine, a.dir) }

func init() { commands = append(commands, (*app).whyCommand, (*app).diffCommand, (*app).exportCommand) }
