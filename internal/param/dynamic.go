package param

import "reflect"

// Dynamic is implemented by a pointer to settings whose parameters are declared at run time.
type Dynamic interface {
	// Open returns a struct of the parameters, tagged as any other. Setting a
	// field changes these settings, and no copy that was made of them before.
	Open() reflect.Value
}

// Struct returns the parameters behind a pointer to settings.
func Struct(pointer any) reflect.Value {
	if dynamic, ok := pointer.(Dynamic); ok {
		return dynamic.Open()
	}
	return reflect.ValueOf(pointer).Elem()
}

// Blank returns settings that declare what some others do, with every value zero.
func Blank[Settings any](like Settings) Settings {
	Struct(&like).SetZero()
	return like
}
