package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"tenure/pipeline"
)

type loan struct{ Principal, Rate float64 }

var interest = pipeline.NewKind("example.interest", func(_ context.Context, task *pipeline.Task, l loan) error {
	return task.Write("text", fmt.Appendf(nil, "%.0f a year\n", l.Principal*l.Rate))
})

func Example() {
	project, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(project)

	stage := interest.Stage("mine/interest", loan{400_000, 0.05}, nil)
	stage.Outputs = map[string]string{"text": "outputs/interest.txt"}
	graph, err := pipeline.NewGraph([]pipeline.Stage{stage})
	if err != nil {
		log.Fatal(err)
	}
	engine, err := pipeline.Open(pipeline.Options{Project: project})
	if err != nil {
		log.Fatal(err)
	}
	for range 2 {
		result, err := engine.Run(context.Background(), graph)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("ran", result.Ran, "cached", result.Cached)
	}
	// Output:
	// ran [mine/interest] cached []
	// ran [] cached [mine/interest]
}
