package pipeline

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/etmap/etmap/internal/files"
)

// fetchFirst runs the tasks up to the last download here, since a cluster's nodes may have
// no network. It then plans the rest again, as the scenes that have come are tasks.
func (p *Pipeline) fetchFirst(ctx context.Context, tasks []*task, started func(task, reason string)) ([]Outcome, []*task, error) {
	var outcomes []Outcome
	for {
		rest := tasks[len(outcomes):]
		last := slices.IndexFunc(rest, func(t *task) bool { return t.product.command.Fetches })
		if last < 0 {
			return outcomes, tasks, nil
		}
		more, err := p.runLocally(ctx, rest[:last+1], started)
		outcomes = append(outcomes, more...)
		if err != nil {
			return outcomes, nil, err
		}
		before := tasks
		if tasks, err = p.plan(ctx); err != nil {
			return outcomes, nil, err
		}
		for i := range outcomes {
			tasks[i].fresh, tasks[i].log = before[i].fresh, before[i].log
		}
	}
}

func (p *Pipeline) assessDownload(t *task, reason string) (_ string, blocked bool) {
	switch {
	case p.offline && matches(t.dir, "*") == nil:
		return "nothing has been fetched, and --offline was given", true
	case p.offline:
		reason = ""
	case reason == "" && t.log.Provisional:
		reason = "more may have been published"
	}
	t.fresh = reason == ""
	return reason, false
}

// download works in the task's own folder, so that it goes on from what is there.
func (p *Pipeline) download(ctx context.Context, t *task) error {
	args, inputs, err := p.commandLine(t, t.dir)
	if err != nil {
		return err
	}
	s := p.newStamp(args, inputs)
	// The folder is the pipeline's, so another area's files may be replaced.
	args = slices.Insert(args, slices.Index(args, "--"), "--overwrite")
	if s.Log, err = p.program.Run(ctx, args, t.dir, p.base); err != nil {
		return err
	}
	t.log = s.Log
	for _, path := range slices.Concat(matches(t.dir, "*"), matches(t.dir, "*/*")) {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			name, _ := filepath.Rel(t.dir, path)
			s.Outputs[name] = info.Size()
		}
	}
	return cmp.Or(removeIfThere(p.state(t.id, "force")), files.File(p.state(t.id, "json"), true, files.JSON(s)))
}
