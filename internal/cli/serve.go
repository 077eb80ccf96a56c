package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"tenure/internal/serve"
)

func (a *app) serveCommand() *cobra.Command {
	var port int
	command := &cobra.Command{
		Use:   "serve",
		Short: "Try reforms on a page in your browser",
		Long: "Try reforms on a page in your browser. The first line printed is the page's address.\n\n" +
			"The server listens on this machine only. It reads pipeline.toml once, when it starts.",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			server, err := serve.Listen(project, a.engineOptions(project.Options(), newProgress(a.stderr)), port)
			if err != nil {
				return usageErrorf("--port: %w", err)
			}
			fmt.Fprintln(a.stdout, server.Address())
			fmt.Fprintln(a.stderr, "Open that address in a browser. Ctrl-C stops the server.")
			return server.Serve(command.Context())
		},
	}
	command.Flags().IntVar(&port, "port", 0, "listen on port `N` (default any that is free)")
	return command
}
