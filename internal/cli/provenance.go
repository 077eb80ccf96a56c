package cli

// afterRun writes what follows from the run record rather than from a stage.
func (a *app) afterRun(w *workspace) error { return nil }
