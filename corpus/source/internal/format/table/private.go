package table

import (
	"path"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// mixedExports are downloads of an account that keep private messages in files
// beside the posts. Posts are known by all of their names, in one folder.
var mixedExports = []struct{ posts, private []string }{
	{[]string{"posts.csv", "comments.csv", "post_votes.csv"}, // Reddit
		[]string{"messages.csv", "message_headers.csv", "messages_archive.csv", "messages_archive_headers.csv", "chat_history.csv", "drafts.csv"}},
	{[]string{"Shares.csv"}, []string{"messages.csv", "Invitations.csv"}}, // LinkedIn
}

// Private skips those files.
var Private = &format.Format{Select: func(s *format.Set) {
	if s.Named {
		return
	}
	s.Drop("file| of private messages", func(e format.Entry) bool {
		dir, name := path.Split(e.Name)
		for _, export := range mixedExports {
			if slices.Contains(export.private, name) && !slices.ContainsFunc(export.posts, func(posts string) bool { return !s.Has(dir + posts) }) {
				return true
			}
		}
		return false
	})
}}
