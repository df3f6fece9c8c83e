package kibanasim

import (
	"net/http"
	"slices"
	"strings"
	"sync"
)

const (
	maxSpaces           = 1000
	maxServerlessSpaces = 100
)

type spaceStore struct {
	mu     sync.Mutex
	spaces map[string]space
}

func (s *Server) listSpaces(c *call) *reply {
	if !c.caller.KibanaAdmin {
		return plainFailure(http.StatusForbidden)
	}
	s.spaces.mu.Lock()
	defer s.spaces.mu.Unlock()
	views := make([]space, 0, len(s.spaces.spaces))
	for _, stored := range s.spaces.spaces {
		views = append(views, stored.view(c.profile))
	}
	slices.SortFunc(views, compareSpaces)
	return success(views)
}

// getSpace answers for a missing space exactly as Kibana does for a wrong base path.
func (s *Server) getSpace(c *call) *reply {
	if !c.caller.KibanaAdmin {
		return failure(http.StatusForbidden, "Unauthorized to get "+c.param+" space")
	}
	s.spaces.mu.Lock()
	defer s.spaces.mu.Unlock()
	stored, found := s.spaces.spaces[c.param]
	if !found {
		return plainFailure(http.StatusNotFound)
	}
	return success(stored.view(c.profile))
}

func (s *Server) createSpace(c *call) *reply {
	sent, refusal := beginSpaceWrite(c, "create")
	if refusal != nil {
		return refusal
	}
	s.spaces.mu.Lock()
	defer s.spaces.mu.Unlock()
	if count := len(s.spaces.spaces); count >= maxSpaces || (c.Serverless && count >= maxServerlessSpaces) {
		return badRequest("Unable to create Space, this exceeds the maximum number of spaces set by the xpack.spaces.maxSpaces setting")
	}
	if _, exists := s.spaces.spaces[sent.ID]; exists {
		return failure(http.StatusConflict, "A space with the identifier "+sent.ID+" already exists.")
	}
	s.spaces.spaces[sent.ID] = sent
	return success(sent.view(c.profile))
}

func (s *Server) updateSpace(c *call) *reply {
	sent, refusal := beginSpaceWrite(c, "update")
	if refusal != nil {
		return refusal
	}
	s.spaces.mu.Lock()
	defer s.spaces.mu.Unlock()
	stored, found := s.spaces.spaces[c.param]
	if !found {
		return plainFailure(http.StatusNotFound)
	}
	stored = stored.merged(sent)
	s.spaces.spaces[c.param] = stored
	return success(stored.view(c.profile))
}

func (s *Server) deleteSpace(c *call) *reply {
	if !c.caller.KibanaAdmin {
		return failure(http.StatusForbidden, "Unauthorized to delete spaces")
	}
	s.spaces.mu.Lock()
	defer s.spaces.mu.Unlock()
	stored, found := s.spaces.spaces[c.param]
	switch {
	case !found:
		return plainFailure(http.StatusNotFound)
	case stored.Reserved:
		return badRequest("The " + stored.ID + " space cannot be deleted because it is reserved.")
	}
	delete(s.spaces.spaces, c.param)
	return noContent()
}

func beginSpaceWrite(c *call, verb string) (sent space, refusal *reply) {
	refusal = c.decodeBody(c.spaceSchema, &sent)
	if refusal != nil {
		return sent, refusal
	}
	if !c.caller.KibanaAdmin {
		return sent, failure(http.StatusForbidden, "Unauthorized to "+verb+" spaces")
	}
	if c.Serverless && len(sent.DisabledFeatures) > 0 {
		return sent, badRequest("Unable to " + verb + " Space, the disabledFeatures array must be empty when " +
			"xpack.spaces.allowFeatureVisibility setting is disabled")
	}
	if c.has(sinceTrimmedSpaceName) {
		sent.Name = strings.TrimSpace(sent.Name)
	}
	return sent, nil
}
